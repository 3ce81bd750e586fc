namespace AgentsSim.Protocol.Settings;

public static class TimingModels
{
    public static TimingModel Activation { get; } = new ActivationModel();

    public static TimingModel Loss { get; } = new LossModel();

    public static TimingModel Noise { get; } = new NoiseModel();

    public static TimingModel Inertia { get; } = new InertiaModel();

    /// <summary>Those that a scenario can name, in the order in which they act on a response.</summary>
    public static IReadOnlyList<TimingModel> All { get; } = [Activation, Loss, Noise, Inertia];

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

    private sealed class InertiaModel() : TimingModel("inertia", "inertia", Bounds.Chance with { BelowMax = true })
    {
        public override string Describe(PerAgent values) =>
            $"An agent keeps {values.InWords(Percent)} of its old action when it revises.";

        public override double Adjust(double value, double last, double aimed, RandomKey draws, int agent, long round) =>
            (value * last) + ((1 - value) * aimed);

        public override double Pace(double value) => 1 - value;
    }
}
