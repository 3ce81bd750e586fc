namespace AgentsSim.Common;

/// <summary>Why something is not certified.</summary>
/// <param name="kind">What programs should test: the kinds keep their names from release to release.</param>
/// <param name="words">The reason for a reader, in full sentences. Its wording may change.</param>
public sealed class Reason(ReasonKind kind, string words)
{
    /// <summary>The kind of reason.</summary>
    public ReasonKind Kind => kind;

    /// <summary>The reason, in words.</summary>
    public string Words => words;
}
