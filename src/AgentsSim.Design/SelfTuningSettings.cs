using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Design;

/// <summary>The settings of the self-tuning law, which needs no log. None of them says anything of the game.</summary>
public sealed record SelfTuningSettings
{
    /// <summary>
    /// The step η, as one number or as one for each agent. The first intervention is about this large. When absent it is an
    /// eighth of the budget's width.
    /// </summary>
    public double[]? Step { get; init; }

    /// <summary>The step of an agent whose budget has an open side, unless <see cref="Step"/> is given.</summary>
    public double StepWithoutBudget { get; init; } = 2;

    /// <summary>The error that counts as settled. Errors far below it no longer retune the gains.</summary>
    public double Tolerance { get; init; } = 1e-6;

    internal bool IsWellFormed(int agents)
    {
        static bool IsStep(double step) => step is > 0 and <= MeterSetting.LargestStep;
        bool fits = Step is null || ((Step.Length == 1 || Step.Length == agents) && Array.TrueForAll(Step, IsStep));
        return fits && IsStep(StepWithoutBudget) && Tolerance is >= 0 and < double.PositiveInfinity;
    }
}
