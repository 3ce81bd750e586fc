using AgentsSim.Common;

namespace AgentsSim.Protocol.Settings;

public enum TimingMode { Rounds, Free }

public enum TimingScope { Always, Steering }

/// <summary>Who revises in a round: each by its own chance, one after another in order, or one picked at random.</summary>
public enum ActivationOrder { Chance, RoundRobin, OneAtATime }

/// <summary>Whether <c>timing.noise</c> is the bound of a uniform error, or the standard deviation of a Gaussian one.</summary>
public enum NoiseKind { Uniform, Gaussian }

/// <summary>How play departs from the paper's lock step. The defaults are the paper's.</summary>
public sealed record Timing
{
    public const string EveryFeature = "every";
    public const int MostEvery = 1_000_000;

    public TimingMode Mode { get; init; }
    public TimingScope During { get; init; }
    public Delay NeighborDelay { get; init; } = Delay.None;
    public Delay InterventionDelay { get; init; } = Delay.None;
    public Delay ObservationDelay { get; init; } = Delay.None;
    public ActivationOrder ActivationOrder { get; init; }
    public FreeClocks Clocks { get; init; } = new();
    public NoiseKind NoiseKind { get; init; }

    /// <summary>The scenario's <c>offline</c> events, if it has any.</summary>
    public Outages? Outages { get; init; }

    /// <summary>The scenario's <c>regulator.every</c>: the rounds of steering from one of its turns to the next.</summary>
    public int Every { get; init; } = 1;

    /// <summary>The scenario's <c>game.drift</c>. It stands here because it is drawn as play goes on, like noise.</summary>
    public Drift? Drift { get; init; }

    /// <summary>The mean number of messages in a run of losses. Null if each is lost independently, or none is.</summary>
    public double? Burst { get; init; }

    /// <summary>The timing models that were given values, in the order in which they act.</summary>
    public IReadOnlyList<TimingEffect> Effects { get; private init; } = [];

    public PerAgent Activation { get => this[TimingModels.Activation]; init => Effects = Set(TimingModels.Activation, value); }

    public PerAgent Loss { get => this[TimingModels.Loss]; init => Effects = Set(TimingModels.Loss, value); }

    public PerAgent Inertia { get => this[TimingModels.Inertia]; init => Effects = Set(TimingModels.Inertia, value); }

    public PerAgent Noise { get => this[TimingModels.Noise]; init => Effects = Set(TimingModels.Noise, value); }

    public IEnumerable<TimingEffect> ActiveEffects => Effects.Where(effect => !effect.Values.AllEqual(effect.Model.Neutral[0]));

    /// <summary>The <see cref="ActiveEffects"/>, with noise of the kind that was asked for.</summary>
    public IEnumerable<TimingEffect> PlayedEffects => ActiveEffects.Select(effect =>
        effect.Model == TimingModels.Noise && NoiseKind == NoiseKind.Gaussian
            ? effect with { Model = TimingModels.GaussianNoise }
            : effect);

    public bool LosesMessages => Outages is not null || !Loss.AllEqual(0);

    public bool IsLockStep => !Features().Any();

    public PerAgent this[TimingModel model] => Effects.FirstOrDefault(effect => effect.Model == model)?.Values ?? model.Neutral;

    /// <summary>Whether a feature of this name moves the agents' responses, and leaves their turns and messages alone.</summary>
    public static bool IsDisturbance(string feature) =>
        feature == TimingModels.Noise.Key || feature == TimingModels.GaussianNoise.Key || feature == Drift.Feature;

    public Timing With(TimingModel model, PerAgent values) => this with { Effects = Set(model, values) };

    /// <summary>Every departure from lock step. A run is certified only if its certificate names them all.</summary>
    public IEnumerable<PlayFeature> Features()
    {
        PlayFeature Feature(string name, string words, double least = 0, double most = 0) =>
            new(name, words) { Least = least, Most = most, OnlyWhileSteering = During == TimingScope.Steering };
        if (Mode != TimingMode.Rounds)
            yield return Feature(Wording.Key(Mode), "free clocks");
        if (ActivationOrder != ActivationOrder.Chance)
            yield return Feature(Wording.Key(ActivationOrder), "agents that revise one at a time");
        foreach ((TimingModel model, PerAgent values) in PlayedEffects)
            yield return Feature(model.Key, model.Words, values.Values.Min(), values.Values.Max());
        if (Burst is { } length)
            yield return Feature(Bursts.Feature, "message loss in bursts", length, length);
        if (Drift is not null)
            yield return new(Drift.Feature, "a drift in d that never ends") { OnlyWhileSteering = true };
        if (Every > 1)
            yield return new(EveryFeature, "a regulator that skips rounds") { OnlyWhileSteering = true };
        if (Outages is not null)
            yield return new(Outages.Feature, "agents that go offline") { OnlyWhileSteering = true };
        (string Kind, Delay Delay)[] delays =
            [("neighbor", NeighborDelay), ("intervention", InterventionDelay), ("observation", ObservationDelay)];
        foreach ((string kind, Delay delay) in delays.Where(each => each.Delay.Max > 0))
        {
            (string name, string words) = delay switch
            {
                { HasLongTail: true } => ($"long_tailed_{kind}_delay", $"{kind} delays from a distribution without a bound"),
                { IsConstant: true } => ($"{kind}_delay", $"{kind} delays"),
                _ => ($"varying_{kind}_delay", $"{kind} delays drawn per message"),
            };
            yield return Feature(name, words, delay.Min, delay.Max);
        }
    }

    private TimingEffect[] Set(TimingModel model, PerAgent values) =>
    [
        .. Effects.Where(effect => effect.Model != model).Append(new(model, values))
            .OrderBy(effect => TimingModels.All.TakeWhile(known => known != effect.Model).Count()),
    ];
}

/// <summary>The wall clocks of free mode, in seconds between two ticks.</summary>
public sealed record FreeClocks
{
    public PerAgent AgentPeriod { get; init; } = PerAgent.All(0.01);
    public double RegulatorPeriod { get; init; } = 0.01;
}
