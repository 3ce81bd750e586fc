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

    /// <summary>Warns of each option that this kind of file has no use for. Text such as GML is no table.</summary>
    public void WarnOfUnused(InputFile file, bool isTable, Action<string> warn)
    {
        bool isText = file.Kind == FileKind.Text;
        if (Encoding is not null && (!isText || IsOverruled(Encoding, file)))
            warn(Unused(file, "encoding", "text without a byte-order mark"));
        if (Delimiter is not null && !(isText && isTable))
            warn(Unused(file, "delimiter", "tables in text"));
        if (Decimal is not null && (!isTable || file.HoldsMatrices))
            warn(Unused(file, "decimal", "tables"));
        if (Sheet is not null && file.Kind != FileKind.Workbook)
            warn(Unused(file, "sheet", "workbooks"));
    }

    public string Unused(InputFile file, string option, string use) =>
        $"{file.Path}: {Names.Of(option)} has no effect on this file. It is for {use}.";

    private static bool IsOverruled(string encoding, InputFile file) =>
        TextEncodings.MarkedBy(file.Start) is { } marked && marked.CodePage != TextEncodings.Named(encoding)?.CodePage;
}

/// <summary>Spells an option as its user would give it: as a flag, or as a key of a scenario.</summary>
public sealed record OptionNames(string Prefix, string Separator)
{
    public static OptionNames Flags { get; } = new("--", " ");

    public static OptionNames Under(string key) => new(key + ".", ": ");

    public string Of(string option) => Prefix + option;

    public string Of(string option, string value) => Prefix + option + Separator + value;
}
