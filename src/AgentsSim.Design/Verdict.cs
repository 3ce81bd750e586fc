namespace AgentsSim.Design;

/// <summary>The outcome of checking a design against a log.</summary>
public sealed record Verdict
{
    private Verdict(string? reason) => Reason = reason;

    /// <summary>Whether everything that the design claims is borne out by the log.</summary>
    public bool Holds => Reason is null;

    /// <summary>The first claim that failed, or null if none did.</summary>
    public string? Reason { get; }

    internal static Verdict Fails(string reason) => new(reason);

    /// <summary>A null reason stands for a check that passed.</summary>
    internal static Verdict Of(string? reason) => new(reason);
}
