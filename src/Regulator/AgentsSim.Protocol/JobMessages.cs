namespace AgentsSim.Protocol;

// Between a sweep and its workers, which both stand on the experimenter's side.

public sealed record DoJob(long Attempt, long Job) : IWireMessage;

public enum JobEnding { Done, BadInput, Fault }

/// <summary>The text is the job's result, or the message of its error.</summary>
public sealed record JobDone(long Attempt, long Job, JobEnding Ending, string Text) : IWireMessage;
