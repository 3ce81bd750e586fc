namespace AgentsSim.Tables;

/// <summary>Settles what a file leaves open. Values are as the user typed them; whatever is absent is detected.</summary>
public sealed record TableOptions
{
    /// <summary>The name or number of a code page. A byte-order mark overrules it.</summary>
    public string? Encoding { get; init; }

    /// <summary>comma, semicolon, tab, space, or one character.</summary>
    public string? Delimiter { get; init; }

    /// <summary>point or comma.</summary>
    public string? Decimal { get; init; }

    /// <summary>The name of a workbook's sheet, or its number from 1.</summary>
    public string? Sheet { get; init; }

    public OptionNames Names { get; init; } = OptionNames.Flags;
}

/// <summary>Spells an option as its user would give it: as a flag, or as a key of a scenario.</summary>
public sealed record OptionNames(string Prefix, string Separator)
{
    public static OptionNames Flags { get; } = new("--", " ");

    public static OptionNames Under(string key) => new(key + ".", ": ");

    public string Of(string option) => Prefix + option;

    public string Of(string option, string value) => Prefix + option + Separator + value;
}
