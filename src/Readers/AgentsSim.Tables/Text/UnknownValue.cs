using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>What a spreadsheet leaves in a cell whose formula failed, or was never calculated.</summary>
public static class UnknownValue
{
    public const string UnsavedFormula = "=(a formula with no saved value)";

    public const string HowToCalculate =
        "Open the workbook in a spreadsheet program, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it, " +
        "or write values in place of the formulas.";

    public static bool Is(ReadOnlySpan<char> cell) => cell is ['=' or '#', ..]
        && cell is UnsavedFormula or "#REF!" or "#NAME?" or "#VALUE!" or "#DIV/0!" or "#NUM!" or "#NULL!" or "#SPILL!";

    internal static string Problem(ReadOnlySpan<char> cell, string column) => cell is UnsavedFormula
        ? $"column {column} holds a formula with no saved value. {HowToCalculate}"
        : $"{Wording.Quote(cell)} in column {column} is a spreadsheet's error, not a name. Mend its formula.";
}
