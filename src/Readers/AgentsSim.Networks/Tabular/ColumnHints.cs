using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>What to tell a user whose columns were not recognized. A column is suggested only if the data point to it.</summary>
internal static class ColumnHints
{
    // The search for the ends compares every two columns.
    private const int MostCompared = 30;
    private const string Placeholder = "COLUMN";

    public static string List(string[] names)
    {
        string[] named = Array.FindAll(names, name => name != "");
        return named.Length > MostCompared ? Wording.List(named) : string.Join(", ", named.Select(name => Wording.Quote(name)));
    }

    public static string Ends(Header header, OptionNames options) => Ends(header.Names, [.. header.Body], options);

    /// <summary>The option that names the ends of a link, and whatever <paramref name="more"/> adds.</summary>
    public static string Ends(string[] names, List<PreviewRow> body, OptionNames options, params (string, string)[] more)
    {
        (string source, string target) = LikeliestEnds(names, body) is var (first, second)
            ? (names[first], names[second])
            : (Placeholder, Placeholder);
        return ColumnSyntax.Spell(options, [("source", source), ("target", target), .. more]);
    }

    public static bool IsFraction(string cell) => NumberText.TryParsePlain(cell, out double value) && !double.IsInteger(value);

    // The ends of links are the two columns that share the most values.
    private static (int, int)? LikeliestEnds(string[] names, List<PreviewRow> body)
    {
        int[] columns = [.. Enumerable.Range(0, Math.Min(names.Length, MostCompared)).Where(column => names[column] != "")];
        if (columns is [int source, int target])
            return (source, target);
        string[] Values(int column) => [.. body.Select(row => row[column]).Where(cell => cell != "" && !IsFraction(cell))];
        int[] plausible = Array.FindAll(columns, column => body.Count < 3 || !NameMatch.AreCounting(Values(column)));
        List<((int, int) Ends, int Shared)> ranked =
        [
            .. from first in plausible
               from second in plausible
               where first < second
               let shared = Values(first).Intersect(Values(second)).Count()
               where shared > 0
               orderby shared descending
               select ((first, second), shared),
        ];
        return ranked is [_] || (ranked is [var best, var next, ..] && best.Shared > next.Shared) ? ranked[0].Ends : null;
    }
}
