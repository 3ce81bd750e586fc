using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Design.Laws;

/// <summary>A <see cref="Meter"/> for each agent. Its gains change as it steers, so Kx, Kz and z(0) are all zero.</summary>
internal sealed class SelfTuningLaw(int agents, SelfTuningSettings settings, bool taxes) : IControlLaw
{
    public Matrix<double> Kx { get; } = Matrix<double>.Build.Diagonal(agents, agents, 0.0);

    public Matrix<double> Kz => Kx;

    public double[] Z0 { get; } = new double[agents];

    public SelfTuningSettings Settings => settings;

    /// <summary>The law as a design, for arguments that are known to be well formed.</summary>
    public static ControllerDesign Design(double[] target, DesignOptions options, SelfTuningSettings settings) =>
        new(DesignMethod.Diagonal, new SelfTuningLaw(target.Length, settings, options.Taxes), [.. target])
        {
            WhyNotCertified = Reasons.SelfTuning.Words,
            Decay = 1,
            Start = options.Start,
            Budget = options.Budget,
            Bounds = options.Bounds,
            Taxes = options.Taxes,
        };

    public static SelfTuningLaw Load(StoredDesign stored, ArrayFolder arrays, int agents)
    {
        StoredSelfTuning tuning = stored.SelfTuning!;
        var settings = new SelfTuningSettings
        {
            Step = tuning.Step is null ? null : arrays.Vector("step", tuning.Step, null),
            StepWithoutBudget = tuning.StepWithoutBudget,
            Tolerance = tuning.Tolerance,
        };
        if (stored.Certified)
            throw arrays.Damaged("the self-tuning law has no certificate, so it cannot be marked as certified");
        return settings.IsWellFormed(agents)
            ? new(agents, settings, stored.Taxes)
            : throw arrays.Damaged("self_tuning needs one positive step, or one for each agent");
    }

    // An earlier release would steer by the zero gains.
    public StoredDesign Store(StoredDesign stored, ArrayFolder arrays) => stored with
    {
        FormatVersion = 3,
        SelfTuning = new(arrays.Put("step", settings.Step), settings.StepWithoutBudget, settings.Tolerance),
    };

    public double[] InitialState(double[] target, Budget? budget) => new MeterBank(RulesFor(target, budget)).Save();

    public double[] Intervene(ReadOnlySpan<double> actions, Span<double> state, double[] target, Budget? budget)
    {
        MeterBank meters = MeterBank.Restore(state);
        double[] interventions = new double[agents];
        meters.Advance(actions, RulesFor(target, budget), interventions);
        meters.Save().CopyTo(state);
        return interventions;
    }

    private MeterRules RulesFor(double[] target, Budget? budget) => new(target, settings.Tolerance, settings.StepWithoutBudget)
    {
        Min = budget?.Min,
        Max = budget?.Max,
        Step = settings.Step,
        Taxes = taxes,
    };
}
