using System.Text.RegularExpressions;

namespace AgentsSim.Games.Formulas;

/// <summary>Finds the comparisons that NCalc would accept, but read otherwise than their writer does.</summary>
internal static partial class Comparisons
{
    private const string Assignment = "a formula gives the next action by itself, and '=' assigns nothing. " +
        "Write only the right side, as in (d + u + w*s) / q. To compare two values, write ==, <= or >=.";

    private const string Chain = "comparisons cannot be chained. Join them with 'and', as in 0 < x and x < 3, " +
        "or put the first in parentheses to compare its 1 or 0.";

    /// <summary>The first such comparison, if any. The parentheses of <paramref name="text"/> must be balanced.</summary>
    public static FormulaException? MistakeIn(string text)
    {
        Stack<Level> outer = new();
        var level = new Level(IsTest: false);
        foreach (Match token in Token().Matches(text))
        {
            if (token.Groups["open"].Success)
            {
                outer.Push(level);
                level = new(OpensTest(token, level));
            }
            else if (token.Value == ")")
            {
                level = outer.Pop();
            }
            else if (token.Groups["comparison"].Success)
            {
                if (token.Value == "=" && !level.IsTest)
                    return FormulaException.At(token.Index, Assignment);
                if (level.HasCompared)
                    return FormulaException.At(token.Index, Chain);
                level = level with { HasCompared = true };
            }
            else
            {
                level = new(level.IsTest && token.Value != ",");
            }
        }
        return null;
    }

    // As in a spreadsheet, one '=' compares in if(s = 0, …) and in (s = 0) * d.
    private static bool OpensTest(Match opening, Level around)
    {
        string function = opening.Groups["function"].Value;
        return function == "" || around.IsTest || function.Equals("if", StringComparison.OrdinalIgnoreCase);
    }

    [GeneratedRegex(
        @"\b(and|or)\b|&&|\|\||[,?:)]|(?<comparison><=|>=|==|!=|<>|[<>=])|(?<open>(\b(?<function>[a-z_]\w*)\s*)?\()",
        RegexOptions.IgnoreCase)]
    private static partial Regex Token();

    /// <summary>What stands between a pair of parentheses, since the last comma or word of logic.</summary>
    private sealed record Level(bool IsTest, bool HasCompared = false);
}
