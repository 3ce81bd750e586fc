using System.CommandLine;
using AgentsSim.Tables;

namespace AgentsSim.Cli;

/// <summary>The options of every command that reads a user's table.</summary>
internal sealed class TableFlags
{
    private readonly Option<string> encoding =
        new("--encoding") { Description = "The code page of a file that is not Unicode, such as windows-1250." };
    private readonly Option<string> delimiter =
        new("--delimiter") { Description = "comma, semicolon, tab, space or a character. Detected when absent." };
    private readonly Option<string> decimalMark = new("--decimal") { Description = "point or comma. Detected when absent." };
    private readonly Option<string> sheet = new("--sheet") { Description = "The name or number of a workbook's sheet." };

    public TableFlags(Command command)
    {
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
    };
}
