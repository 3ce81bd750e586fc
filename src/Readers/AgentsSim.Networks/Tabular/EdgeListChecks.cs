using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Holds what was guessed about an edge list against the links that were read, and asks or warns.</summary>
internal sealed class EdgeListChecks(Table table, EdgeColumns columns, NetworkOptions options, NameIndex agents)
{
    // In a shorter list, a link too often equals the counts by chance.
    private const int FewestLinksUnderCounts = 10;
    private const int FewestNumberedRows = 4;

    // Years, dates such as 20240131, and seconds since 1970 in steps down to nanoseconds.
    private static readonly (double Low, double High)[] Times =
        [(1900, 2100), (19000101, 21001231), (3e8, 4e9), (3e11, 4e12), (3e14, 4e15), (3e17, 4e18)];

    // Whether a later link has the first link's source or target, which are the agents 0 and 1.
    private readonly bool[] recurs = new bool[2];
    private double lightest = double.MaxValue;
    private double heaviest = double.MinValue;

    private enum Likelihood
    {
        None,
        Possible,
        Likely,
    }

    public long Links { get; private set; }

    private OptionNames Names => options.Names;

    private PreviewRow Top => table.Preview[columns.FirstRow];

    private string HeaderOrNot => $"Give {Names.Of("header", "true")} or {Names.Of("header", "false")}.";

    public void NoteLink(int from, int to)
    {
        if (Links++ == 0)
            return;
        if (from < 2)
            recurs[from] = true;
        if (to < 2)
            recurs[to] = true;
    }

    public void NoteWeight(double weight) => (lightest, heaviest) = (Math.Min(lightest, weight), Math.Max(heaviest, weight));

    public void Conclude()
    {
        if (columns.Header is null && options.Header is null && Links > 1)
            CheckFirstRow();
        if (columns.WeightIsGuessed)
            CheckWeights();
        if (columns.EndsAreGuessed)
            CheckFirstColumn();
        CheckTypeWords();
        CheckNames();
    }

    private void CheckFirstRow()
    {
        string row = $"the row {Wording.List(Top.Cells.Where(cell => cell != ""))}";
        Likelihood counts = CountsLikelihood();
        if (counts == Likelihood.Likely || IsNames())
            throw table.Error(Top.Line, $"{row} could be a header or a link. {HeaderOrNot}");
        if (counts == Likelihood.Possible)
            table.Warn(Top.Line, $"{row} was read as data, but it may count the agents and links. {HeaderOrNot}");
    }

    // Names that no other row has, without a weight or above numbered agents.
    private bool IsNames()
    {
        if (recurs[0] || recurs[1] || (IsId(Top[columns.Source]) && IsId(Top[columns.Target])))
            return false;
        bool aboveNumbers = agents.Count > 2 && agents.Names.Skip(2).All(IsId);
        return aboveNumbers || !Top.Cells.Any(cell => NumberText.IsNumber(cell) || cell.StartsWith('{'));
    }

    // N M, or N N M as in a Matrix Market file without its banner. M may count a link and its reverse as one, or one as two.
    private Likelihood CountsLikelihood()
    {
        long[] counts = Array.ConvertAll(Top.Cells, cell => NumberText.TryParseId(cell, out long count) ? count : -1);
        if (counts.Contains(-1) || counts.Length is < 2 or > 3)
            return Likelihood.None;
        bool isPair = counts.Length == 2, isSquare = !isPair && counts[1] == counts[0];
        long nodes = counts[0], edges = counts[isSquare ? 2 : 1], below = Links - 1;
        if (edges < 2 || (edges != below && edges != 2 * below && 2 * edges != below))
            return Likelihood.None;

        bool isLong = edges >= FewestLinksUnderCounts;
        int own = counts[0] == counts[1] ? 1 : 2;
        string[] others = [.. agents.Names.Where((_, agent) => agent >= own || recurs[agent])];
        bool someAreIsolated = (isLong || nodes <= 2 * others.Length)
            && others.All(name => NumberText.TryParseId(name, out long id) && id <= nodes);
        bool fits = others.Length == nodes || someAreIsolated;
        bool standsApart = isSquare || Top.Filled < table.Preview[columns.FirstRow + 1].Filled;
        if (edges == below && ((fits && standsApart) || (isLong && isPair && Math.Abs(nodes - agents.Count) <= 2)))
            return Likelihood.Likely;
        return fits && (isPair || isSquare || isLong) ? Likelihood.Possible : Likelihood.None;
    }

    private void CheckWeights()
    {
        if (lightest > heaviest || !Times.Any(span => span.Low <= lightest && heaviest <= span.High))
            return;
        string column = $"{columns.Weight + 1}";
        table.Warn($"the weights in column {column} look like times. {Names.Of("weight", "none")} ignores them, " +
            $"and {Names.Of("weight", column)} confirms them.");
    }

    // A ring's first column counts the rows too. What gives an index away is a third column with the ids of the second.
    private void CheckFirstColumn()
    {
        int third = columns.Target + 1;
        string[] thirds = [.. Previewed(third).Distinct()], firsts = Previewed(columns.Source);
        bool isKnownWeight = columns.Weight == third && !columns.WeightIsGuessed;
        if (isKnownWeight || firsts.Length < FewestNumberedRows || !NameMatch.AreCounting(firsts) || thirds.Length < 2
            || 2 * thirds.Intersect(Previewed(columns.Target)).Count() < thirds.Length)
            return;
        string ends = ColumnSyntax.Spell(Names, ("source", $"{columns.Target + 1}"), ("target", $"{third + 1}"));
        table.Warn($"column {columns.Source + 1} was read as the sources, but it counts the rows. If the ends of a link " +
            $"follow it, give {ends}; if an agent's neighbors do, {Names.Of("format", "adjlist")}.");
    }

    private string[] Previewed(int column) =>
    [
        .. table.Preview.Skip(columns.FirstRow).Where(row => row[column] != "")
            .Select(row => NameText.FromCell(row[column]).ToString()),
    ];

    private void CheckNames()
    {
        // NA is also Namibia, among other codes of two letters.
        string? missing = agents.Names.FirstOrDefault(name => NumberText.IsMissing(name));
        if (missing is not null && agents.Names.Any(name => name.Length != 2))
            table.Warn($"{Wording.Quote(missing)} was read as an agent's name. If it stands for no one, empty those cells.");
        if (agents.Lookalikes() is { } alike)
            table.Warn(alike);
        // A row of units, or a remark, brings one or two words into a list of numbered agents.
        string[] words = [.. agents.Names.Where(name => !NumberText.IsNumber(name)).Take(3)];
        if (missing is null && words.Length is 1 or 2 && agents.Count > 2 * words.Length)
        {
            table.Warn($"all agents are numbered except {Wording.List(words)}. " +
                "If that is from a row of units or a remark, remove the row.");
        }
    }

    private static bool IsId(string name) => NumberText.TryParseId(name, out _);

    // Gephi's Type may be in a language that is not known here.
    private void CheckTypeWords()
    {
        if (columns is not { Header: { } header, Direction: null, Relation: { } column } || header.Keys[column] != "type"
            || options.Undirected is not null || options.Columns["relation"] is not null)
            return;
        if (header.Body.Select(row => row[column]).FirstOrDefault(word => word != "") is { } word)
        {
            table.Warn(header.Line, $"the {header.Names[column]} {Wording.Quote(word)} is neither Directed nor Undirected, so " +
                $"every link was read as one way. Give {Names.Of("undirected", "true")} or {Names.Of("undirected", "false")}.");
        }
    }
}
