namespace AgentsSim.Hosting.Sweeps;

/// <summary>
/// One of <paramref name="Count"/> parts of a sweep. The runs are dealt out in turn, so more repeats only add rows to each part.
/// </summary>
public sealed record Shard(int Index, int Count)
{
    public const int Most = 1_000_000;

    public bool IsValid => Index >= 0 && Index < Count && Count <= Most;

    public override string ToString() => $"{Index}/{Count}";
}
