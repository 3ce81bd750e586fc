namespace AgentsSim.Design;

/// <summary>Why a well-formed request has no design.</summary>
public enum DesignFailure
{
    /// <summary>The log is too short for this many agents.</summary>
    TooLittleData,

    /// <summary>The log is long enough, but does not tell the effects of the agents and their interventions apart.</summary>
    UnexcitingData,

    /// <summary>Holding the target takes an intervention that the budget does not allow.</summary>
    BudgetTooSmall,

    /// <summary>No gains were found that achieve what was asked.</summary>
    Infeasible,

    /// <summary>No state of rest meets all of a goal's limits.</summary>
    GoalInfeasible,

    /// <summary>A goal's limits let its aim improve without end.</summary>
    GoalUnbounded,

    /// <summary>No target could be proved the best for a goal.</summary>
    GoalNotSolvable,

    /// <summary>The log does not show the whole game well enough to choose a target from it.</summary>
    PoorFit,
}

/// <summary>A valid question to which the answer is that there is no design. The message says what would help.</summary>
/// <param name="reason">The kind of obstacle.</param>
/// <param name="message">The obstacle and the way round it, for the user.</param>
public sealed class DesignException(DesignFailure reason, string message) : Exception(message)
{
    /// <summary>The kind of obstacle.</summary>
    public DesignFailure Reason { get; } = reason;

    /// <summary>If more data would help: the rounds that a log needs in all.</summary>
    public int? RoundsNeeded { get; init; }
}
