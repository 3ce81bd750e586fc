using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Walks down the rows of a log that were asked for, and tells the episode and phase of each.</summary>
internal sealed class LogRows : IDisposable
{
    private readonly LogColumns columns;
    private readonly int[] episode;
    private readonly int? phase;
    private readonly (int Column, string Value)[] conditions;
    private readonly Dictionary<string, int> stretches = [];
    private readonly string[] lastLabels;
    private int? lastStretch;
    private bool anyKept;

    /// <param name="columns">The log.</param>
    /// <param name="labels">The further columns whose value may be written only once, above the rows that share it.</param>
    public LogRows(LogColumns columns, IEnumerable<int> labels)
    {
        this.columns = columns;
        (episode, phase) = (columns.All(LogRole.Episode), columns.One(LogRole.Phase));
        conditions = [.. columns.Options.Where.Select(each => (columns.Named(each.Column), Spelled(each.Value)))];
        lastLabels = new string[episode.Length + 1];
        Row = FilledDownRows.Of(columns.Table, columns.Header, [.. labels, .. episode]).Read(columns.Header);
    }

    public TableCursor Row { get; }

    public bool MoveNext()
    {
        while (Row.MoveNext())
        {
            if (IsAskedFor())
                return anyKept = true;
        }
        if (!anyKept)
            throw columns.Table.Error(WhyNoRows());
        if (stretches.Count > 1 && columns.HasSessions)
        {
            columns.Table.Warn($"{stretches.Count} sessions or treatments were read as episodes of one game. If they are " +
                $"different games, choose one, as in --where {columns.Header.Names[episode[^1]]}={lastLabels[^2]}.");
        }
        return false;
    }

    /// <summary>Numbers the pairs of episode and phase in order of appearance. Null if one of their cells is empty.</summary>
    public int? Stretch()
    {
        bool same = lastStretch is not null;
        for (int part = 0; part < lastLabels.Length; part++)
        {
            ReadOnlySpan<char> label = Label(part);
            if (label.IsEmpty)
                return null;
            same = same && label.SequenceEqual(lastLabels[part]);
        }
        if (same)
            return lastStretch;

        for (int part = 0; part < lastLabels.Length; part++)
            lastLabels[part] = Label(part).ToString();
        string key = string.Join('\n', lastLabels[..^1]) + '\n' + lastLabels[^1].ToLowerInvariant();
        stretches.TryAdd(key, stretches.Count);
        return lastStretch = stretches[key];
    }

    public void Dispose() => Row.Dispose();

    private static string Spelled(string value) => NameText.FromCell(value).ToString();

    private ReadOnlySpan<char> Label(int part) =>
        part < episode.Length ? Row.Name(episode[part]) : phase is { } column ? Row[column] : "-";

    private bool IsAskedFor()
    {
        foreach ((int column, string value) in conditions)
        {
            if (!Row.Name(column).Equals(value, StringComparison.OrdinalIgnoreCase))
                return false;
        }
        return columns.Options.Phase is not { } kept || phase is not { } at || Row.IsEmpty(at)
            || Row[at].Equals(kept, StringComparison.OrdinalIgnoreCase);
    }

    private string WhyNoRows()
    {
        Header header = columns.Header;
        if (!header.Body.Any())
            return "it has a header but no rounds. Export it again.";
        if (conditions.Length == 0)
            return $"no row is of phase {Wording.Quote(columns.Options.Phase)}. Check the phase column.";
        string Values(int column) => Wording.List(header.Body.Select(row => row[column]).Distinct());
        IEnumerable<string> seen =
            conditions.Select(each => $"{Wording.Quote(header.Names[each.Column])} has {Values(each.Column)}");
        return $"no row has the values that --where asks for. In the first rows, {string.Join("; ", seen)}.";
    }
}
