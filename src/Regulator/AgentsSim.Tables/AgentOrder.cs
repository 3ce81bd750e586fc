using System.Text.RegularExpressions;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Tells the user which agent got which number of a list, unless that goes without saying.</summary>
public static partial class AgentOrder
{
    /// <summary>Null if the agents stand as anyone would sort them: by the alphabet, and numbers by size.</summary>
    public static string? Remark(string list, IReadOnlyList<string> names, double[] values)
    {
        IEnumerable<string> keys = names.Select(name => Digits().Replace(name, digits => digits.Value.PadLeft(20, '0')));
        if (names is NumberedNames || keys.Zip(keys.Skip(1), StringComparer.OrdinalIgnoreCase.Compare).All(order => order <= 0))
            return null;
        int[] agents = [.. Enumerable.Range(0, names.Count)];
        return $"{list} was matched to the agents by position, in the order {Wording.List(names)}: " +
            $"{Wording.List(agents, n => Wording.Number(values[n], 8))}. A file with a column of names is matched by name.";
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
