using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Regulator.Phases;

/// <summary>How far a round's play is from a target.</summary>
/// <param name="Largest">The largest distance, which is the round's error. It is NaN if an action is.</param>
/// <param name="SumOfSquares">‖x − x*‖².</param>
/// <param name="TargetSize">The largest magnitude in the target itself.</param>
public readonly record struct Deviation(double Largest, double SumOfSquares, double TargetSize);

/// <summary>All that the phases and the stopping rule are told of a round: a few numbers, however many agents play.</summary>
/// <param name="FromTarget">From the target that was in force before this round.</param>
/// <param name="Paid">Σ u(k − 1)·x(k). Nothing is paid for an episode's first actions, which answer no offer.</param>
public sealed record RoundMeasures(Deviation FromTarget, double Paid)
{
    /// <summary>Set if a new goal begins with this round of steering.</summary>
    public Deviation? FromNewTarget { get; init; }

    /// <summary>
    /// Under the self-tuning law: every agent is on its target, or at rest with its intervention held at a limit of the budget.
    /// </summary>
    public bool NoneUnsettled { get; init; }

    /// <summary>The total of each cap, as the regulator sees it. Null if there are no caps.</summary>
    public double[]? CapTotals { get; init; }

    /// <summary>Under an economic goal: the true totals that it limits. See <see cref="LimitWatch"/>.</summary>
    public double[]? GoalTotals { get; init; }

    public UndefinedAction? Undefined { get; init; }
}
