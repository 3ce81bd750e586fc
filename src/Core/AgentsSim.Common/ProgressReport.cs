namespace AgentsSim.Common;

/// <summary>How far a long piece of work has come.</summary>
/// <param name="Phase">A few words for what is being done.</param>
/// <param name="Done">Steps finished.</param>
/// <param name="Total">Steps in all, or 0 when that is not known.</param>
public readonly record struct ProgressReport(string Phase, long Done = 0, long Total = 0);
