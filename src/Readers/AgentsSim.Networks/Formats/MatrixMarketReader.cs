using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>NIST's Matrix Market format, sparse and dense. The matrix is P as written.</summary>
internal static class MatrixMarketReader
{
    private enum Symmetry
    {
        General,
        Symmetric,
        Skew,
    }

    public static AgentOrder Read(TextFile text, NetworkDraft draft)
    {
        draft.RequireNoWeightName();
        (bool sparse, bool pattern, Symmetry symmetry) = Banner(text.ReadStart(), draft);
        using var line = new SpacedRows(text);
        if (!line.MoveNext() || line.Count != (sparse ? 3 : 2))
        {
            throw draft.File.Error(
                line.Line, $"the size line must give rows, columns{(sparse ? " and entries" : "")}, and no more. Correct it.");
        }
        int agents = draft.AgentCount(line[0], line.Line);
        if (draft.AgentCount(line[1], line.Line) != agents)
        {
            throw draft.File.Error(
                line.Line, $"the matrix is {line[0]} by {line[1]}, but a network's matrix is square. Use another file.");
        }

        if (sparse)
            ReadEntries(line, agents, pattern, symmetry, draft);
        else
            ReadColumns(line, agents, symmetry, draft);
        if (line.MoveNext())
            throw draft.File.Error(line.Line, "there are more entries than the size line says. Correct the size line.");
        return new(new NumberedNames(agents));
    }

    private static (bool Sparse, bool Pattern, Symmetry) Banner(string start, NetworkDraft draft)
    {
        string[] words = start.Split(['\r', '\n'], 2)[0]
            .ToLowerInvariant().TrimStart('%').Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (words is [_, _, _, "complex", ..])
            throw draft.File.Error(1, "the matrix is complex, but weights are real. Save its real part or its magnitudes.");
        return words is
        [
            "matrixmarket", "matrix", "coordinate" or "array", "real" or "double" or "integer" or "unsigned-integer" or "pattern",
            "general" or "symmetric" or "hermitian" or "skew-symmetric", ..
        ]
            ? (words[2] == "coordinate", words[3] == "pattern",
                words[4] switch { "general" => Symmetry.General, "skew-symmetric" => Symmetry.Skew, _ => Symmetry.Symmetric })
            : throw draft.File.Error(1,
                "the first line is not a banner such as '%%MatrixMarket matrix coordinate real general'. " +
                $"Correct it or, for a plain list of links, give {draft.Options.Names.Of("format", "edges")}.");
    }

    private static void ReadEntries(SpacedRows line, int agents, bool pattern, Symmetry symmetry, NetworkDraft draft)
    {
        if (!NumberText.TryParseId(line[2], out long entries))
            throw draft.File.Error(line.Line, $"{Wording.Quote(line[2])} is not a number of entries. Write a whole number.");
        for (long read = 0; read < entries; read++)
        {
            RequireLine(line, pattern ? 2 : 3, draft);
            Add(line.Node(0, agents, draft), line.Node(1, agents, draft), pattern ? 1 : line.Value(2, draft), symmetry, draft);
        }
    }

    // Column by column; of a symmetric matrix only the lower triangle, and of a skew one without the diagonal.
    private static void ReadColumns(SpacedRows line, int agents, Symmetry symmetry, NetworkDraft draft)
    {
        for (int column = 0; column < agents; column++)
        {
            int first = symmetry switch { Symmetry.General => 0, Symmetry.Symmetric => column, _ => column + 1 };
            for (int row = first; row < agents; row++)
            {
                RequireLine(line, 1, draft);
                Add(row, column, line.Value(0, draft), symmetry, draft);
            }
        }
    }

    private static void RequireLine(SpacedRows line, int words, NetworkDraft draft)
    {
        if (!line.MoveNext())
        {
            throw draft.File.Error(
                line.Line, "the file ends with fewer entries than the size line says. Copy it again, or correct the size line.");
        }
        if (line.Count != words)
        {
            throw draft.File.Error(line.Line, $"the banner calls for {Wording.Count(words, "number")} a line, not " +
                $"{line.Count}. Correct the line or the banner.");
        }
    }

    private static void Add(int row, int column, double value, Symmetry symmetry, NetworkDraft draft)
    {
        draft.Add(from: column, to: row, value, symmetry == Symmetry.Symmetric ? Direction.BothWays : Direction.OneWay);
        if (symmetry == Symmetry.Skew && row != column)
            draft.Add(from: row, to: column, -value);
    }
}
