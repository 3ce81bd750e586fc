using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>A log as two matrices, one of actions and one of interventions, with the agents along either side.</summary>
internal static class MatrixLog
{
    public static LoggedPlay Read(InputFile actions, InputFile interventions, LogOptions options, Action<string> warn)
    {
        var x = LabelledMatrix.Read(actions, LogRole.Action, options.Table, warn);
        var u = LabelledMatrix.Read(interventions, LogRole.Intervention, options.Table, warn);
        if (x.File == u.File)
            throw new InputException($"{x.File} is one matrix, but a log has two: the actions and the interventions.");
        (x, u) = WithSharedHeader(x, u);
        (x, u) = WithSharedHeader(x.Transposed(), u.Transposed());

        // Both are transposed by now, so agents that were in the rows are in the columns, where they are wanted.
        if (SideOfAgents(x.Transposed(), u.Transposed(), options.AgentsIn, warn) == MatrixSide.Columns)
            (x, u) = (x.Transposed(), u.Transposed());

        var notes = new LogNotes(x.File, x.Rows.Place, warn);
        (IReadOnlyList<string> names, int[] partners) = Agents(x, u, notes);
        long?[] numbers = Rounds(x.Rows.Labels, x.Height, options, notes);
        int[] rows = RowsBeside(x, u, options.SameRow, notes);
        double[]? Beside(int round) => rows[round] < 0 ? null : Array.ConvertAll(partners, agent => u.At(rows[round], agent));
        LoggedRound Round(int k) => new(Stretch: 0, numbers[k], At: k, x.Row(k), Beside(k));
        return new(names, [.. Enumerable.Range(0, x.Height).Select(Round)], notes);
    }

    // Actions never equal the interventions throughout, so a first row that both have holds ids or times.
    private static (LabelledMatrix, LabelledMatrix) WithSharedHeader(LabelledMatrix x, LabelledMatrix u)
    {
        int width = Math.Min(x.Width, u.Width);
        if ((x.Columns.Labels ?? u.Columns.Labels) is not null || width < 2 || Math.Min(x.Height, u.Height) < 2)
            return (x, u);
        double[] first = x.Row(0)[..width];
        bool isShared = first.SequenceEqual(u.Row(0).AsSpan(0, width)) && first.Distinct().Count() == width;
        return isShared ? (x.Headed(), u.Headed()) : (x, u);
    }

    private static MatrixSide SideOfAgents(LabelledMatrix x, LabelledMatrix u, MatrixSide? given, Action<string> warn)
    {
        bool inRows = x.Height == u.Height && x.Width - u.Width is 0 or 1 && given != MatrixSide.Columns;
        bool inColumns = x.Width == u.Width && x.Height - u.Height is 0 or 1 && given != MatrixSide.Rows;
        if (x.Height == 0 || x.Width == 0 || !(inRows || inColumns))
        {
            throw new InputException($"{x.File} is {x.Height} by {x.Width}, and {u.File} is {u.Height} by {u.Width}. They need " +
                $"the same agents{(given is null ? "" : " on the side that --agents-in names")}, and the interventions as many " +
                "rounds as the actions, or one fewer.");
        }
        if (inRows != inColumns)
            return inRows ? MatrixSide.Rows : MatrixSide.Columns;
        if (x.Height == x.Width)
        {
            throw new InputException(
                $"{x.File} is square, so either side may be the agents. Give --agents-in rows or --agents-in columns.");
        }
        (MatrixSide side, string word) = x.Height < x.Width ? (MatrixSide.Rows, "rows") : (MatrixSide.Columns, "columns");
        warn($"{x.File}: the {Math.Min(x.Height, x.Width)} {word} were read as the agents, being fewer than the rounds. " +
            $"--agents-in {word} confirms it.");
        return side;
    }

    private static (IReadOnlyList<string> Names, int[] Partners) Agents(LabelledMatrix x, LabelledMatrix u, LogNotes notes)
    {
        string[]? names = SeriesColumns.WithoutStem(x.Columns.Labels, LogRole.Action);
        string[]? partners = SeriesColumns.WithoutStem(u.Columns.Labels, LogRole.Intervention);
        if ((names ?? partners) is not { } known)
            return (new NumberedNames(x.Width), [.. Enumerable.Range(0, x.Width)]);
        if (known.Contains("") || known.Distinct().Count() < known.Length)
            throw notes.Error($"each agent needs a name of its own, but these are {Wording.List(known)}. Rename them.");
        if (known.FirstOrDefault(name => Header.KeyOf(name) is "round" or "episode" or "phase") is { } other)
            throw notes.Error($"{Wording.Quote(other)} is no agent. Remove it, or join both files into one table for --data.");
        var match = NameMatch.Of(known, partners ?? known);
        return match.IsComplete
            ? (known, match.Places)
            : throw notes.Error($"{match.Describe(partners!, "the actions", "the interventions")} Give both the same agents.");
    }

    private static long?[] Rounds(string[]? labels, int count, LogOptions options, LogNotes notes)
    {
        var times = new TimeAxis("the labels of the rounds", countsRounds: false, notes);
        Timeline? timeline = labels is null
            ? null
            : times.Number([.. labels.Select((label, k) => new Stamp(0, times.Add(label, k)))], options.Dates);
        TimeChoice.Report(timeline, options, notes);
        return timeline?.Rounds ?? [.. Enumerable.Range(0, count).Select(k => (long?)k)];
    }

    // For each round of the actions, the row of the interventions that a table would have beside it, or −1.
    private static int[] RowsBeside(LabelledMatrix x, LabelledMatrix u, bool sameRow, LogNotes notes)
    {
        if (x.Rows.Labels is { } times && u.Rows.Labels is { } issued && !times.SequenceEqual(issued)
            && !(NameMatch.AreCounting(times) && NameMatch.AreCounting(issued))
            && NameMatch.Of(times, issued) is var match && 2 * match.Missing.Count < times.Length)
        {
            return match.Places;
        }
        int shift = sameRow ? x.Height - u.Height : 0;
        if (shift > 0)
            notes.Warn("--same-row has no effect: with one round fewer, each intervention already lies between two actions.");
        return [.. Enumerable.Range(-shift, x.Height).Select(row => row < u.Height ? row : -1)];
    }
}
