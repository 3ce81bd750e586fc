namespace AgentsSim.Regulator;

/// <summary>The <see cref="Judge"/>'s verdict on a claim. <c>Against</c> is the first reason that it found, if any.</summary>
public sealed record Judgment(Reason? Against)
{
    public bool Holds => Against is null;

    /// <summary>For a claim about a run: the reason against each of its segments, or null for one that is certified.</summary>
    public IReadOnlyList<Reason?> AgainstSegments { get; init; } = [];

    /// <summary>The claim holds, and also covers the state from which steering began.</summary>
    public bool CoversStart { get; init; }
}
