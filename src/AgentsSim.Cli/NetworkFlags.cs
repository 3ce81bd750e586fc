using System.CommandLine;
using AgentsSim.Networks;
using AgentsSim.Tables;

namespace AgentsSim.Cli;

/// <summary>How to read a network file. A command that reads a log too gives these flags a prefix of their own.</summary>
internal sealed class NetworkFlags
{
    private readonly Option<string> format, columns, weight, relation, normalize;
    private readonly Option<bool?> undirected, header;
    private readonly Option<bool> transpose;
    private readonly TableFlags table;
    private readonly OptionNames names;

    public NetworkFlags(Command command, OptionNames names)
    {
        Option<T> Flag<T>(string name, string description)
        {
            var flag = new Option<T>(names.Of(name)) { Description = description };
            command.Options.Add(flag);
            return flag;
        }
        this.names = names;
        format = Flag<string>("format", $"{string.Join(", ", NetworkOptions.Formats)}. Detected when absent.");
        columns = Flag<string>(
            "columns",
            "What the columns of an edge list hold, by name or number, as in source=From,target=To,weight=3. " +
            "The other roles are relation and direction.");
        undirected = Flag<bool?>("undirected", "Make each link go both ways; false confirms one way.");
        transpose = Flag<bool>("transpose", "Reverse each link.");
        weight = Flag<string>("weight", "The attribute or column that holds the weights, or none.");
        relation = Flag<string>("relation", "The relation to read from a file that holds several, or all.");
        header = Flag<bool?>("header", "true or false: whether a table's first row names its columns.");
        normalize = Flag<string>("normalize", "Make the largest weight 1, or the weights in each row sum to 1.");
        normalize.AcceptOnlyFromAmong("max", "rows");
        table = new(command, names);
    }

    public Option[] All => [format, columns, undirected, transpose, weight, relation, header, normalize, .. table.All];

    public NetworkOptions Read(ParseResult parsed) => new()
    {
        Table = table.Read(parsed),
        Format = parsed.GetValue(format),
        Undirected = parsed.GetValue(undirected),
        Transpose = parsed.GetValue(transpose),
        Weight = parsed.GetValue(weight),
        Relation = parsed.GetValue(relation),
        Columns = ColumnChoice.OfLinks(parsed.GetValue(columns), names),
        Header = parsed.GetValue(header),
        Normalize = Enum.Parse<Normalization>(parsed.GetValue(normalize) ?? nameof(Normalization.None), ignoreCase: true),
    };
}
