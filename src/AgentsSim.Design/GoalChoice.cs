using AgentsSim.Design.Goals;

namespace AgentsSim.Design;

/// <summary>How a design's target was chosen: it is the best for a goal in the game that was fitted to the log.</summary>
public sealed record GoalChoice
{
    internal GoalChoice(EconomicGoal goal, double value, IReadOnlyList<BindingLimit> binding, FitSource source)
    {
        Goal = goal;
        Value = value;
        Binding = binding;
        Source = source;
    }

    /// <summary>What was asked for.</summary>
    public EconomicGoal Goal { get; internal init; }

    /// <summary>The aim at the target, in the fitted game.</summary>
    public double Value { get; internal init; }

    /// <summary>The limits that keep the aim from being better, with their shadow prices.</summary>
    public IReadOnlyList<BindingLimit> Binding { get; internal init; }

    /// <summary>The share by which the budget and the bounds were narrowed to leave room to steer: usually 0.001.</summary>
    public double Margin { get; internal init; }

    /// <summary>What u* was kept within: the budget less its margin.</summary>
    public Budget? Budget { get; internal init; }

    /// <summary>What the target was kept within: the bounds less their margin.</summary>
    public ActionBounds? Bounds { get; internal init; }

    /// <summary>By the shadow prices, the aim would gain at most this without the margins.</summary>
    public double MarginCost { get; internal init; }

    /// <summary>Whether the fit explains the log to rounding. Otherwise the true game may have a better target.</summary>
    public bool FitIsExact { get; internal init; }

    internal FitSource Source { get; }

    /// <summary>The agents' names, for those who read the file.</summary>
    internal IReadOnlyList<string>? Names { get; init; }
}
