using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>timing</c>: how play departs from lock step.</summary>
internal sealed class TimingSection(Section section, int agents, NumberSource numbers)
{
    private static readonly Timing Defaults = new();
    private static readonly Bounds Rounds = Bounds.Integers(0, Delay.Limit);

    // From what a timer can resolve to an hour.
    private static readonly Bounds Period = new(0.001, 3600);

    public Timing Read()
    {
        Section clocks = section.Inner("clocks");
        ActivationOrder order = Order(section["activation"]);
        var timing = new Timing
        {
            Mode = section["mode"]?.Choice<TimingMode>() ?? Defaults.Mode,
            During = section["during"]?.Choice<TimingScope>() ?? Defaults.During,
            NeighborDelay = DelayOf(section["neighbor_delay"], DelayDraw.Link),
            InterventionDelay = DelayOf(section["intervention_delay"], DelayDraw.Agent),
            ObservationDelay = DelayOf(section["observation_delay"], DelayDraw.Agent),
            ActivationOrder = order,
            NoiseKind = section["noise_kind"]?.Choice<NoiseKind>() ?? Defaults.NoiseKind,
            Clocks = new()
            {
                AgentPeriod = Each(clocks["agents"], Period) ?? Defaults.Clocks.AgentPeriod,
                RegulatorPeriod = clocks["regulator"]?.Number(Period) ?? Defaults.Clocks.RegulatorPeriod,
            },
        };
        foreach (TimingModel model in TimingModels.All)
        {
            bool namesOrder = model == TimingModels.Activation && order != ActivationOrder.Chance;
            if (!namesOrder && Each(section[model.Key], model.Range) is { } values)
                timing = timing.With(model, values);
        }
        return timing with { Burst = BurstOf(section["burst"], timing.Loss) };
    }

    private static double? BurstOf(Field? field, PerAgent loss)
    {
        if (field is null)
            return null;
        double length = field.Number(Bursts.Lengths);
        double shortest = loss.Values.Max(Bursts.ShortestFor);

        // A loss of 0.8 in bursts of 4 is possible, though 0.8 / (1 − 0.8) rounds to more.
        if (length * (1 + 1e-12) < shortest)
        {
            throw field.Error(
                $"is {Wording.Number(length)}, but a message arrives after every burst, so for this timing.loss bursts must " +
                $"average at least loss / (1 − loss) = {Wording.Number(shortest, 6)} messages. Raise it, or lower timing.loss.");
        }
        return loss.AllEqual(0) ? null : length;
    }

    /// <summary><c>game.drift</c>. Null if it moves nobody.</summary>
    public Drift? DriftOf(Field? field)
    {
        if (field is null)
            return null;
        Section keys = field.Section();
        var drift = new Drift(
            numbers.Compact(keys.Required("sigma", "0.1"), agents, Drift.Sigmas),
            keys["persistence"]?.Number(Bounds.Chance) ?? Drift.UsualPersistence,
            keys["common"]?.Number(Bounds.Chance) ?? 0);
        return drift.Sigma.AllEqual(0) ? null : drift;
    }

    private PerAgent? Each(Field? field, Bounds bounds) => field is null ? null : numbers.Compact(field, agents, bounds);

    private static ActivationOrder Order(Field? activation) => activation switch
    {
        not { Node: Scalar } => ActivationOrder.Chance,
        _ when activation.Is("round_robin") => ActivationOrder.RoundRobin,
        _ when activation.Is("one_at_a_time") => ActivationOrder.OneAtATime,
        _ when activation.Text().Any(char.IsAsciiDigit) => ActivationOrder.Chance,
        _ => throw activation.MustBe(
            "a chance above 0 and at most 1, round_robin or one_at_a_time",
            activation.Suggestion(["round_robin", "one_at_a_time"])),
    };

    private Delay DelayOf(Field? field, DelayDraw usually)
    {
        if (field is null or { Node: Scalar })
            return field is null ? Delay.None : Delay.Fixed((int)field.Number(Rounds));
        if (field.IsMapping && new Section(field, ScenarioKeys.Delay) is var draw && (draw["npy"] ?? draw["by_name"]) is null)
            return DrawnDelay.Read(draw, usually);
        return Delay.PerAgent([.. numbers.Each(field, agents, Rounds).Select(rounds => (int)rounds)]);
    }
}
