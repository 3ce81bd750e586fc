using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Whether the order of the agents goes without saying, for a list that is matched to them by position.</summary>
public static class NameOrder
{
    /// <summary>Which agent got which number. Null if the agents stand as anyone would sort them.</summary>
    public static string? Remark(string list, IReadOnlyList<string> names, double[] values) => IsAscending(names)
        ? null
        : $"{list} was matched to the agents by position, in the order {Wording.List(names)}: " +
          $"{Wording.List(values, value => Wording.Number(value, 8))}. A file with a column of names is matched by name.";

    /// <summary>As people count: firm9 comes before firm10.</summary>
    public static bool IsAscending(IReadOnlyList<string> names) =>
        names is NumberedNames || names.Zip(names.Skip(1)).All(pair => Compare(pair.First, pair.Second) < 0);

    private static int Compare(ReadOnlySpan<char> first, ReadOnlySpan<char> second)
    {
        ReadOnlySpan<char> stem = first.TrimEnd("0123456789");
        return stem.SequenceEqual(second.TrimEnd("0123456789")) && first.Length != second.Length
            ? first.Length - second.Length
            : first.CompareTo(second, StringComparison.OrdinalIgnoreCase);
    }
}
