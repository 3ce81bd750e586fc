using System.Text.RegularExpressions;

namespace AgentsSim.Tables;

/// <summary>How users write which column is which, as in source=From,target=To.</summary>
public static partial class ColumnSyntax
{
    /// <summary>A column's own name may hold commas and equals signs.</summary>
    /// <param name="text">As it was typed.</param>
    /// <param name="refusal">For a part that is no pair.</param>
    public static (string Key, string Value)[] Parse(string text, Func<string, Exception> refusal) => Array.ConvertAll(
        PairEnd().Split(text),
        part => part.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value] ? (key, value) : throw refusal(part));

    /// <summary>The flag or key to type, with the quotes that a shell or YAML needs.</summary>
    public static string Spell(OptionNames names, params (string Role, string Column)[] pairs)
    {
        const string Option = "columns";
        static bool IsPlain(string column) => column.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or '-');
        if (names == OptionNames.Flags)
        {
            string list = string.Join(',', pairs.Select(pair => $"{pair.Role}={pair.Column}"));
            bool plain = pairs.All(pair => IsPlain(pair.Column));
            return names.Of(Option, plain ? list : $"'{list.Replace("'", @"'\''", StringComparison.Ordinal)}'");
        }
        static string Yaml(string column) =>
            IsPlain(column) ? column : $"'{column.Replace("'", "''", StringComparison.Ordinal)}'";
        return names.Of(Option, $"{{{string.Join(", ", pairs.Select(pair => $"{pair.Role}: {Yaml(pair.Column)}"))}}}");
    }

    [GeneratedRegex(@",(?=\s*[\w.]+\s*=)")]
    private static partial Regex PairEnd();
}
