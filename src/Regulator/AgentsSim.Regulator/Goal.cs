namespace AgentsSim.Regulator;

/// <summary>The target and the budget from a round of steering on. u(Round) is the first intervention made for them.</summary>
public sealed record Goal(int Round, double[] Target, Budget? Budget);
