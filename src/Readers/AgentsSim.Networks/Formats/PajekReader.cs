using System.Net;
using System.Text.RegularExpressions;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Pajek networks (.net) and projects (.paj). Row i, column j of a *Matrix is the arc from i to j.</summary>
internal sealed partial class PajekReader(TextFile text, NetworkDraft draft)
{
    private readonly Dictionary<int, string> labels = [];
    private readonly Dictionary<string, string> relationNames = [];
    private readonly Dictionary<(string Relation, (int, int) Ends, Direction), double> timedWeights = [];
    private bool hasTimes;
    private Section section = Section.None;
    private Direction direction;
    private string relation = "";
    private int? vertices;
    private int firstMode;
    private int matrices;
    private long matrixCells;

    private enum Section
    {
        None,

        /// <summary>Another network, or a partition or vector. These have *Vertices lines of their own.</summary>
        Other,
        Vertices,
        Pairs,
        Lists,
        Matrix,
    }

    // A two-mode matrix has a row for each vertex of the first mode, and a column for each of the second.
    private (int Rows, int Columns) MatrixSize => firstMode > 0 ? (firstMode, Vertices - firstMode) : (Vertices, Vertices);

    private int Vertices => vertices ?? 0;

    public AgentOrder Read()
    {
        draft.RequireNoWeightName();
        using var line = new SpacedRows(text);
        while (line.MoveNext())
        {
            if (line.Text[0] == '*')
                BeginSection(line);
            else
                ReadLine(line);
        }
        RequireWholeMatrix(line);
        if (hasTimes)
            draft.WarnOfTime();
        var ids = new NumberedNames(Vertices);
        return labels.All(label => label.Value == ids[label.Key])
            ? new(ids)
            : new(DeclaredNodes.NamesOf(ids, [.. Enumerable.Range(0, Vertices).Select(labels.GetValueOrDefault)], draft));
    }

    private void BeginSection(SpacedRows line)
    {
        RequireWholeMatrix(line);
        Match heading = Heading().Match(line.Text);
        string keyword = heading.Groups["keyword"].Value.ToLowerInvariant(), name = heading.Groups["name"].Value.Trim().Trim('"');
        if (keyword is "network" or "partition" or "vector" or "permutation" or "cluster" or "hierarchy")
        {
            section = keyword == "network" && draft.EntersGraph(name) ? Section.None : Section.Other;
        }
        else if (section != Section.Other && keyword == "vertices" && vertices is null)
        {
            vertices = draft.AgentCount(line[1], line.Line);
            firstMode = line.Count > 2 ? line.Node(2, Vertices, draft) + 1 : 0;
            section = Section.Vertices;
        }
        else if (section != Section.Other)
        {
            section = (vertices is null ? "" : keyword) switch
            {
                "arcs" or "edges" => Section.Pairs,
                "arcslist" or "edgeslist" => Section.Lists,
                "matrix" => Section.Matrix,
                _ => throw Unexpected(line),
            };
            direction = keyword[0] == 'e' || (section == Section.Matrix && firstMode > 0) ? Direction.BothWays : Direction.OneWay;
            (relation, matrixCells) = (heading.Groups["number"].Value, 0);
            // A matrix holds a whole relation, numbered or not. A bare number after *Arcs is only a count.
            if (relation == "")
                relation = section == Section.Matrix ? $"{++matrices}" : name.All(char.IsAsciiDigit) ? "" : name;
            if (relation != "" && name != "")
                relationNames[relation] = name;
            draft.Relations.MustChoose |= relation != "" && (section != Section.Matrix || matrices != 1 || name != "");
        }
    }

    private void ReadLine(SpacedRows line)
    {
        // A line may name its own relation, as in "2: 1 3 0.5".
        int first = section is Section.Pairs or Section.Lists && line[0] is [.., ':'] ? 1 : 0;
        string own = first == 1 ? line[0][..^1].ToString() : relation;
        draft.Relations.MustChoose |= first == 1;
        bool wanted = section >= Section.Pairs && draft.Relations.Admits(relationNames.GetValueOrDefault(own, own), own);
        bool isTimed = section != Section.Other && line.Text.AsSpan().Contains('[') && Interval().IsMatch(line.Text);
        hasTimes |= isTimed;
        switch (section)
        {
            case Section.None:
                throw Unexpected(line);
            case Section.Vertices when !labels.TryAdd(line.Node(0, Vertices, draft), WebUtility.HtmlDecode(LabelOf(line))):
                throw draft.File.Error(
                    line.Line, $"vertex {line[0]} is listed twice. Remove one line, or put *Arcs or *Edges above the links.");
            case Section.Pairs when wanted:
                ReadPair(line, first, own, isTimed);
                break;
            case Section.Lists when wanted:
                for (int word = first + 1, from = line.Node(first, Vertices, draft); word < line.Count; word++)
                    draft.Add(from, line.Node(word, Vertices, draft), 1, direction);
                break;
            case Section.Matrix:
                ReadMatrixCells(line, wanted);
                break;
        }
    }

    // A link that comes and goes may have a line for each stretch of time, and is still one link.
    private void ReadPair(SpacedRows line, int first, string own, bool isTimed)
    {
        int from = line.Node(first, Vertices, draft), to = line.Node(first + 1, Vertices, draft);
        double weight = Weight(line, first + 2);
        if (isTimed)
        {
            (int, int) ends = direction == Direction.BothWays && to < from ? (to, from) : (from, to);
            if (weight != 0 && !timedWeights.TryAdd((own, ends, direction), weight))
            {
                if (draft.KeepsWeights && timedWeights[(own, ends, direction)] != weight)
                    throw draft.WeightChanges(line.Line);
                return;
            }
        }
        draft.Add(from, to, weight, direction);
    }

    private static string LabelOf(SpacedRows line) => (line.Count > 1 ? line[1] : line[0]).ToString();

    // The weight may be left out before drawing parameters (c Red) and time intervals ([1-5]).
    private double Weight(SpacedRows line, int word) =>
        word >= line.Count || Parameter().IsMatch(line[word]) ? 1 : line.Value(word, draft);

    private void ReadMatrixCells(SpacedRows line, bool wanted)
    {
        (int rows, int columns) = MatrixSize;
        for (int word = 0; word < line.Count; word++, matrixCells++)
        {
            if (matrixCells >= (long)rows * columns)
                throw WrongMatrix(line, "more");
            double value = line.Value(word, draft);
            if (wanted)
                draft.Add((int)(matrixCells / columns), firstMode + (int)(matrixCells % columns), value, direction);
        }
    }

    private void RequireWholeMatrix(SpacedRows line)
    {
        if (section == Section.Matrix && matrixCells < (long)MatrixSize.Rows * MatrixSize.Columns)
            throw WrongMatrix(line, "fewer");
    }

    private InputException WrongMatrix(SpacedRows line, string comparison) => draft.File.Error(line.Line,
        $"the *Matrix has {comparison} numbers than {MatrixSize.Rows} rows of {MatrixSize.Columns}. " +
        "Correct it, or the *Vertices line.");

    private InputException Unexpected(SpacedRows line) => draft.File.Error(line.Line,
        $"{Wording.Quote(line.Text)} is not expected here. " +
        "A Pajek network has one *Vertices line, then *Arcs, *Edges, *Arcslist, " +
        $"*Edgeslist or *Matrix. For a plain list of links, give {draft.Options.Names.Of("format", "edges")}.");

    [GeneratedRegex(@"^\*\s*(?<keyword>[A-Za-z]*)\s*(:\s*(?<number>\d+)|(?<number>\d+)\s*:)?(?<name>.*)")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^(\[|(w|c|p|s|a|ap|l|lp|lr|lphi|lc|la|fos|font|[hak][12])$)", RegexOptions.IgnoreCase)]
    private static partial Regex Parameter();

    // Such as [1-2,5,7-*], where it is not inside a quoted label.
    [GeneratedRegex(@"\s\[[0-9][0-9*, -]*\][^""]*$")]
    private static partial Regex Interval();
}
