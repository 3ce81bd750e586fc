using System.Globalization;
using System.Text.RegularExpressions;
using NCalc;
using NCalc.Exceptions;

namespace AgentsSim.Games.Formulas;

/// <summary>What is wrong with a formula. The message goes on from the name of its key.</summary>
public sealed class FormulaException(string problem) : Exception(problem)
{
    internal static FormulaException At(int index, string problem) => new($"has a mistake at column {index + 1}: {problem}");
}

/// <summary>
/// Parses a formula with NCalc, which is used for nothing else. Its language is wider than arithmetic, its parser recurses, and
/// some of its errors have no place, so the text is screened first.
/// </summary>
internal static partial class FormulaSyntax
{
    public const int MostCharacters = 2000, MostLevels = 40;

    private static readonly (Regex Pattern, string Problem)[] Mistakes =
    [
        (Stranger(), "this is not a part of arithmetic. Use numbers, names, + - * / % ^, comparisons and parentheses."),
        (SignedExponent(), "put a negative exponent in parentheses, as in x^(-1)."),
        (MissingOperand(), "a number, a name or '(' must come here."),
        (RunOfSigns(), "too many signs in a row. Keep one."),
    ];

    /// <exception cref="FormulaException">The text is no formula.</exception>
    public static LogicalExpression Parse(string text, bool allowsMisleadingComparisons)
    {
        if (text.Length > MostCharacters)
            throw new FormulaException($"has {text.Length} characters, and may have at most {MostCharacters}. Shorten it.");
        foreach ((Regex pattern, string problem) in Mistakes)
        {
            if (pattern.Match(text) is { Success: true } found)
                throw FormulaException.At(found.Groups["here"].Index, problem);
        }
        RequireBalance(text);
        if (!allowsMisleadingComparisons && Comparisons.MistakeIn(text) is { } mistake)
            throw mistake;

        var spelled = Respelling.Of(text);
        try
        {
            return LogicalExpressionParser.Parse(spelled.Text, new(), CultureInfo.InvariantCulture);
        }
        catch (Exception error)
            when (error is NCalcException or InvalidOperationException or FormatException or OverflowException)
        {
            int column = Position().Match(error.Message) is { Success: true } at
                ? int.Parse(at.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
                : 1;
            int index = spelled.Origins.ElementAtOrDefault(Math.Min(column, spelled.Origins.Count) - 1);
            string advice = text.ElementAtOrDefault(index) == '?'
                ? "Write test ? a : b, and put a choice within a choice in parentheses."
                : "Is an operator missing, as in 2*x?";
            throw FormulaException.At(index, $"it cannot be read from here on. {advice}");
        }
    }

    /// <summary>Where a name first stands, as a function or as a value. The parser keeps no places.</summary>
    public static int IndexOf(string text, string name, bool isCalled) => Name().Matches(text)
        .FirstOrDefault(each => each.Groups[1].Value == name && each.Groups[2].Success == isCalled)?.Index ?? 0;

    // Each ? nests what follows it, as a parenthesis does.
    private static void RequireBalance(string text)
    {
        (Stack<int> open, int choices) = (new(), 0);
        foreach ((int index, char letter) in text.Index())
        {
            choices += letter == '?' ? 1 : 0;
            if (letter == '(')
                open.Push(index);
            if (letter == ')' && !open.TryPop(out _))
                throw FormulaException.At(index, "this ')' closes nothing. Remove it, or add its '('.");
            if (open.Count + choices > MostLevels)
                throw FormulaException.At(index, $"it is nested more than {MostLevels} levels deep. Simplify it.");
        }
        if (open.TryPop(out int unclosed))
            throw FormulaException.At(unclosed, "this '(' is never closed. Add its ')'.");
    }

    [GeneratedRegex(@"(?<here>[^A-Za-z0-9_.+\-*/%^(),<>=!&|?:\s]|<<|>>|\?\?|(?<!&)&(?!&)|(?<!\|)\|(?!\|)|!(?!=)" +
        @"|(?<![0-9])\.(?![0-9])|\b(?i:in|like|not|true|false)\b)")]
    private static partial Regex Stranger();

    [GeneratedRegex(@"(\^|\*\*)\s*(?<here>-)")]
    private static partial Regex SignedExponent();

    [GeneratedRegex(@"(^|[-+/%^(,<>=&|?:]|\*(?!\*))\s*(?<here>[+*/%^),?:]|\z)")]
    private static partial Regex MissingOperand();

    [GeneratedRegex(@"-\s*-\s*(?<here>-)")]
    private static partial Regex RunOfSigns();

    [GeneratedRegex(@"\(1:([0-9]+)\)")]
    private static partial Regex Position();

    [GeneratedRegex(@"\b([A-Za-z_]\w*)(\s*\()?")]
    private static partial Regex Name();
}
