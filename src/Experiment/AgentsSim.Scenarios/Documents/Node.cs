namespace AgentsSim.Scenarios.Documents;

/// <summary>Where a value was written: a line of a file or, without a line, a <c>--set</c> on the command line.</summary>
internal readonly record struct Origin(string Source, int Line)
{
    public bool IsOverride => Line == 0;

    public override string ToString() => IsOverride ? Source : $"{Source}, line {Line}";
}

/// <summary>A value of a YAML or JSON document that remembers where it stood. Immutable, so threads may share it.</summary>
internal abstract record Node(Origin Origin);

/// <summary>A number or a word, as written; null for YAML's and JSON's null.</summary>
internal sealed record Scalar(Origin Origin, string? Text) : Node(Origin)
{
    public static Scalar Unquoted(Origin origin, string text) =>
        new(origin, text is "" or "~" or "null" or "Null" or "NULL" ? null : text);
}

internal sealed record Sequence(Origin Origin, IReadOnlyList<Node> Items) : Node(Origin);

/// <summary>A list of numbers only, which saves an object per entry of a large matrix. No lines: all are on the first.</summary>
internal sealed record NumberSequence(Origin Origin, double[] Values, int[]? Lines = null) : Node(Origin)
{
    public Scalar ItemAt(int index) =>
        new(Origin with { Line = Lines?[index] ?? Origin.Line }, FormattableString.Invariant($"{Values[index]}"));
}

internal sealed record Entry(Origin Origin, string Key, Node Value)
{
    /// <summary>Letter case and stray spaces in a key carry no meaning.</summary>
    public string Key { get; } = Key.Trim().ToLowerInvariant();

    /// <summary>The key as it was written, for where it is an agent's name.</summary>
    public string Label { get; } = Key;
}

internal sealed record Mapping(Origin Origin, IReadOnlyList<Entry> Entries) : Node(Origin);
