using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>
/// A matrix whose agents have several labels each, such as region and sector in an input-output table: as many rows of
/// labels above it as columns of labels beside it. An agent's name is its labels, with spaces between them.
/// </summary>
internal sealed class StackedMatrix
{
    private const int MostLevels = 3;
    private const int MostTitleRows = 5;
    private const int FewestAgents = 3;

    private readonly Table table;
    private readonly int levels;
    private readonly int firstRow;
    private readonly List<string[]> columnLabels;

    private StackedMatrix(Table table, int top, int levels)
    {
        this.table = table;
        this.levels = levels;
        PreviewRow[] above = [.. table.Preview.Skip(top).Take(levels)];
        var labels = new Labels(levels);
        columnLabels =
        [
            .. Enumerable.Range(0, above[^1].Cells.Length).Skip(levels)
                .Select(column => labels.Next(level => NameText.FromCell(above[level][column]).ToString())),
        ];
        // pandas gives the names of the levels a row of their own.
        bool namesLevels = table.Preview[top + levels].Cells.Length <= levels;
        firstRow = top + levels + (namesLevels ? 1 : 0);
    }

    /// <summary>Null unless the labels beside the first rows all turn up again above the columns.</summary>
    public static StackedMatrix? Find(Table table) => (
        from top in Enumerable.Range(0, MostTitleRows + 1)
        from levels in Enumerable.Range(2, MostLevels - 1)
        where top + levels + FewestAgents <= table.Preview.Count
        select new StackedMatrix(table, top, levels)).FirstOrDefault(matrix => matrix.Fits());

    public AgentOrder Read(NetworkDraft draft)
    {
        draft.RequireNoWeightName();
        draft.MayBeUndirected = OneWayLinks.FillOneTriangle;
        List<string> names = columnLabels.ConvertAll(NameOf);
        Dictionary<string, int> awaited = names.Index().ToDictionary(each => each.Item, each => each.Index);
        var labels = new Labels(levels);
        using TableCursor row = table.Read(firstRow);
        while (row.MoveNext())
        {
            string name = NameOf(labels.Next(level => row.Name(level).ToString()));
            if (!awaited.Remove(name, out int agent))
                throw row.Error($"the row {Wording.Quote(name)} comes twice, or has no column. Remove it, or add its column.");
            if (!row.IsEmptyFrom(levels + names.Count))
                throw row.Error("the row has more cells than there are labelled columns. Label every column.");
            for (int source = 0; source < names.Count; source++)
            {
                int column = levels + source;
                if (!row.IsEmpty(column) && MatrixReader.Entry(row, column, onDiagonal: source == agent) is var weight and not 0)
                    draft.Add(from: source, to: agent, weight);
            }
        }
        if (awaited.Count > 0)
            throw table.Error($"no row is labelled {Wording.List(awaited.Keys)}. Give each column a row, or remove it.");
        return new(names);
    }

    private static string NameOf(string[] labels) => string.Join(' ', labels);

    private bool Fits()
    {
        HashSet<string> names = [.. columnLabels.Select(NameOf)];
        // The first rows and columns of a symmetric matrix of numbers agree too.
        bool hasText = columnLabels.Exists(labels => !labels.All(MatrixLayout.IsEntry));
        bool oneLevelSuffices = Enumerable.Range(0, levels)
            .Any(level => columnLabels.DistinctBy(labels => labels[level]).Count() == names.Count);
        if (names.Count < FewestAgents || names.Count < columnLabels.Count || !hasText || oneLevelSuffices)
            return false;
        var beside = new Labels(levels);
        string[] rows =
        [
            .. table.Preview.Skip(firstRow).Take(FewestAgents)
                .Select(row => NameOf(beside.Next(level => NameText.FromCell(row[level]).ToString()))),
        ];
        return rows.Distinct().Count(names.Contains) == FewestAgents;
    }

    /// <summary>An outer label may be written only at the start of its block.</summary>
    private sealed class Labels(int levels)
    {
        private readonly string[] last = [.. Enumerable.Repeat("", levels)];

        public string[] Next(Func<int, string> written)
        {
            for (int level = 0; level < levels; level++)
            {
                string label = written(level);
                if (label != "" || level == levels - 1)
                    last[level] = label;
            }
            return [.. last];
        }
    }
}
