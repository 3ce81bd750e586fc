using System.Text;
using System.Text.RegularExpressions;

namespace AgentsSim.Games.Formulas;

/// <summary>A formula as NCalc must be given it.</summary>
/// <param name="Text">What NCalc parses.</param>
/// <param name="Origins">For each of its characters and for its end, the place in the user's text.</param>
internal sealed partial record Respelling(string Text, IReadOnlyList<int> Origins)
{
    public static Respelling Of(string formula)
    {
        var text = new StringBuilder();
        List<int> origins = [];
        foreach (Match piece in Piece().Matches(formula))
        {
            string spelled = Spelled(piece);
            text.Append(spelled);
            origins.AddRange(Enumerable.Repeat(piece.Index, spelled.Length));
        }
        origins.Add(formula.Length);
        return new(text.ToString(), origins);
    }

    private static string Spelled(Match piece)
    {
        // Outside brackets, NCalc would find its keyword at the start of a name such as true_cost.
        if (piece.Groups["name"].Success)
            return $"[{piece.Value}]";
        // To NCalc, ^ is a bitwise operator that binds loosely.
        if (piece.Value == "^")
            return "**";
        // Line breaks would restart its count of columns.
        return char.IsWhiteSpace(piece.Value[0]) ? " " : piece.Value;
    }

    // The name of a value, or else any one character.
    [GeneratedRegex(@"(?<name>(?<![\w.])(?!(?i:and|or)\b)[A-Za-z_]\w*\b(?!\s*\())|.", RegexOptions.Singleline)]
    private static partial Regex Piece();
}
