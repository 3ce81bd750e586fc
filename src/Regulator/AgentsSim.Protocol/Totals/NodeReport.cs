namespace AgentsSim.Protocol;

/// <summary>
/// Keeps the record of a run whose regulator sees only totals. It is the experimenter's, or a node's own, and is never in the
/// regulator's hands.
/// </summary>
public interface INodeRecorder
{
    /// <summary>
    /// For a <see cref="NodeReport.Save"/> or an <see cref="NodeReport.Ended"/>, the task completes once all rounds so far are
    /// on record, or never if the attempt fails first. No other report is waited for.
    /// </summary>
    Task TakeAsync(NodeReport report);
}

/// <summary>What a node tells its <see cref="INodeRecorder"/>. It has no wire format, so it cannot reach the regulator.</summary>
public abstract record NodeReport(long Attempt, int Node)
{
    /// <summary>The first report of an attempt, which plays on from the checkpoint of that round, or from the start.</summary>
    public sealed record Joined(long Attempt, int Node, long? ResumeFrom) : NodeReport(Attempt, Node);

    /// <summary>x(Round) and u(Round) of the node's agents. The last round has no interventions.</summary>
    public sealed record Played(long Attempt, int Node, int Round, double[] Actions, double[]? Interventions, RoundMarks Marks)
        : NodeReport(Attempt, Node)
    {
        /// <summary>Those from which the interventions were formed, if there are caps.</summary>
        public double[] Prices { get; init; } = [];
    }

    /// <summary>Save the record of the rounds before <c>Round</c>, and keep no older one but that of <c>Keep</c>.</summary>
    public sealed record Save(long Attempt, int Node, long Round, long Keep) : NodeReport(Attempt, Node);

    public sealed record Ended(long Attempt, int Node, FreePlayMeasures? FreePlay) : NodeReport(Attempt, Node);
}

/// <summary>What the stopping rule needs of a node's round besides its actions. See <see cref="ActionBatch"/>.</summary>
public readonly record struct RoundMarks(int InformedAsOf, int LastEvent, bool EventsAhead);

/// <summary>What a node measured in free mode: for how long it played, and how old the values were, all in seconds.</summary>
public sealed record FreePlayMeasures(
    double Seconds, FreePlayStopped Agents, long Observations, double ObservationMean, double ObservationMax);
