namespace AgentsSim.Protocol.Settings;

public static class TimingModels
{
    // The other keys under timing, and the names by which certificates know the departures that are no timing models.
    private static readonly string[] ReservedKeys =
    [
        "mode", "during", "clocks", "activation_order", "free", "round_robin", "one_at_a_time", "noise_kind", "gaussian_noise",
        Timing.EveryFeature, Bursts.Feature, Outages.Feature, Drift.Feature,
    ];

    public static TimingModel Activation { get; } = new ActivationModel();

    public static TimingModel Loss { get; } = new LossModel();

    public static TimingModel Noise { get; } = new NoiseModel();

    /// <summary>Plays in the place of <see cref="Noise"/>, under a name of its own, so that no noise bound covers it.</summary>
    public static TimingModel GaussianNoise { get; } = new GaussianNoiseModel();

    public static TimingModel Inertia { get; } = new InertiaModel();

    /// <summary>Those that the designs know of.</summary>
    public static IReadOnlyList<TimingModel> BuiltIn { get; } = [Activation, Loss, Noise, Inertia];

    /// <summary>Those that a scenario can name, in the order in which they act on a response.</summary>
    public static IReadOnlyList<TimingModel> All { get; private set; } = BuiltIn;

    /// <summary>
    /// Lets scenarios name a new model, which acts after the others. Every process of a run must do so, before it reads any file.
    /// </summary>
    /// <exception cref="ArgumentException">The key is taken.</exception>
    public static void Register(TimingModel model)
    {
        bool namesDelay = model.Key.EndsWith("_delay", StringComparison.Ordinal);
        if (namesDelay || ReservedKeys.Contains(model.Key) || All.Any(known => known.Key == model.Key))
            throw new ArgumentException($"The key timing.{model.Key} is taken or reserved. Choose another.");
        All = [.. All, model];
    }

    private static string Percent(double share) => Wording.Number(100 * share) + "%";

    private sealed class ActivationModel() : TimingModel("activation", "partial activation", Bounds.PositiveShare, neutral: 1)
    {
        public override string Describe(PerAgent values) => $"An agent revises in {values.InWords(Percent)} of the rounds.";

        public override bool Revises(double value, RandomKey draws, int agent, long round) => draws.Unit(agent, round) < value;

        public override double Pace(double value) => value;
    }

    // It acts on messages, in DelayLine.
    private sealed class LossModel() : TimingModel("loss", "message loss", Bounds.Chance)
    {
        public override string Describe(PerAgent values) => $"{values.InWords(Percent)} of neighbors’ messages are lost.";
    }

    private sealed class NoiseModel() : TimingModel("noise", "noise", Bounds.NonNegative)
    {
        public override string Describe(PerAgent values) =>
            $"A best response is off by up to {values.InWords(bound => Wording.Number(bound))}.";

        public override double Adjust(double value, double last, double aimed, RandomKey draws, int agent, long round) =>
            aimed + (value * ((2 * draws.Unit(agent, round)) - 1));
    }

    private sealed class GaussianNoiseModel()
        : TimingModel("gaussian_noise", "Gaussian noise, which passes every bound", Bounds.NonNegative)
    {
        public override string Describe(PerAgent values) =>
            $"A best response has a Gaussian error, with a standard deviation of {values.InWords(each => Wording.Number(each))}.";

        public override double Adjust(double value, double last, double aimed, RandomKey draws, int agent, long round) =>
            aimed + (value * draws.Normal(agent, round));
    }

    private sealed class InertiaModel() : TimingModel("inertia", "inertia", Bounds.Chance with { BelowMax = true })
    {
        public override string Describe(PerAgent values) =>
            $"An agent keeps {values.InWords(Percent)} of its old action when it revises.";

        public override double Adjust(double value, double last, double aimed, RandomKey draws, int agent, long round) =>
            (value * last) + ((1 - value) * aimed);

        public override double Pace(double value) => 1 - value;
    }
}
