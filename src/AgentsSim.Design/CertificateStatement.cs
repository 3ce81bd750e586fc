namespace AgentsSim.Design;

/// <summary>A certificate in words. Whatever shows a verdict takes its sentences from here.</summary>
public sealed class CertificateStatement
{
    internal CertificateStatement(
        string claim, IEnumerable<string> guarantees, IEnumerable<string> exclusions, IEnumerable<Assumption> assumptions)
    {
        (Claim, Guarantees, Exclusions) = (claim, [.. guarantees], [.. exclusions]);
        Assumes = [.. Assumption.Sentences(assumptions)];
    }

    /// <summary>What was checked on the data, such as "Theorem 1 with decay 0.9".</summary>
    public string Claim { get; }

    /// <summary>What follows from it.</summary>
    public IReadOnlyList<string> Guarantees { get; }

    /// <summary>What a reader might expect to follow, but does not.</summary>
    public IReadOnlyList<string> Exclusions { get; }

    /// <summary>What it takes for granted.</summary>
    public IReadOnlyList<string> Assumes { get; }
}
