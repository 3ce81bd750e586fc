using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>The words of a line in the formats that number their nodes from 1.</summary>
internal static class NumberedLine
{
    /// <summary>The node's place, from 0.</summary>
    public static int Node(this SpacedRows line, int word, int nodes, NetworkDraft draft) =>
        NumberText.TryParseId(NameText.Clean(line[word].TrimStart('0')), out long number) && number >= 1 && number <= nodes
            ? (int)number - 1
            : throw draft.File.Error(line.Line, line[word].IsEmpty
                ? "the line ends too soon. Complete it, or copy the file again."
                : $"{Wording.Quote(line[word])} is not a node's number from 1 to {nodes}. Correct it, or the count of nodes.");

    /// <summary>Fortran programs write an exponent with D.</summary>
    public static double Value(this SpacedRows line, int word, NetworkDraft draft) =>
        NumberText.TryParsePlain(line[word], out double value)
        || NumberText.TryParsePlain(line[word].ToString().Replace('D', 'e').Replace('d', 'e'), out value)
            ? value
            : throw draft.File.Error(
                line.Line, $"the weight {Wording.Quote(line[word])} is not a finite number with a decimal point. Correct it.");
}
