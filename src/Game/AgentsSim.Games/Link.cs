namespace AgentsSim.Games;

/// <summary>The action of agent <paramref name="From"/> reaches agent <paramref name="To"/>: the entry P[To, From].</summary>
public readonly record struct Link(int From, int To, double Weight);
