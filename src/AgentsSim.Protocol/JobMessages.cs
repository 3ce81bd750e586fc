namespace AgentsSim.Protocol;

// Between a sweep and its workers, which both stand on the experimenter's side.

internal sealed record DoJob(long Attempt, long Job) : IWireMessage;

internal enum JobEnding { Done, BadInput, Fault }

/// <summary>The text is the job's result, or the message of its error.</summary>
internal sealed record JobDone(long Attempt, long Job, JobEnding Ending, string Text) : IWireMessage;
