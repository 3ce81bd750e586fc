using System.CommandLine;
using AgentsSim.Tables;

namespace AgentsSim.Cli;

/// <summary>The options of every command that reads a user's table.</summary>
internal sealed class TableFlags
{
    private readonly Option<string> encoding, delimiter, decimalMark, sheet;
    private readonly OptionNames names;

    public TableFlags(Command command, OptionNames? names = null)
    {
        this.names = names ?? OptionNames.Flags;
        Option<string> Flag(string name, string description) => new(this.names.Of(name)) { Description = description };
        encoding = Flag("encoding", "The code page of a file that is not Unicode, such as windows-1250.");
        delimiter = Flag("delimiter", "comma, semicolon, tab, space or a character. Detected when absent.");
        decimalMark = Flag("decimal", "point or comma. Detected when absent.");
        sheet = Flag("sheet", "The name or number of a workbook's sheet.");
        foreach (Option option in All)
            command.Options.Add(option);
    }

    public Option[] All => [encoding, delimiter, decimalMark, sheet];

    public TableOptions Read(ParseResult parsed) => new()
    {
        Encoding = parsed.GetValue(encoding),
        Delimiter = parsed.GetValue(delimiter),
        Decimal = parsed.GetValue(decimalMark),
        Sheet = parsed.GetValue(sheet),
        Names = names,
    };
}
