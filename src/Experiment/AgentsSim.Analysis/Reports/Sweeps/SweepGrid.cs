using AgentsSim.Hosting.Sweeps;
using AgentsSim.Tables;
using MathNet.Numerics.Statistics;

namespace AgentsSim.Analysis.Reports;

/// <summary>
/// A sweep's rows, tallied for pictures: the first varied key runs across, the second up, and each combination of the
/// others has a panel. What would not fit is pooled, so neither the page nor memory grows with the sweep.
/// </summary>
public sealed class SweepGrid
{
    private const int MostSteps = 40;
    private const int MostPanels = 12;

    private readonly int[] varied;
    private readonly int[] panelAxes;
    private readonly Dictionary<(int Panel, int Column, int Row), RunStatistics> cells = [];

    private SweepGrid(SweepPlan plan)
    {
        Plan = plan;
        varied = [.. Enumerable.Range(0, plan.Axes.Count).Where(axis => plan.Axes[axis].Values.Count > 1)];
        (Across, Up) = (Binned(0), Binned(1));
        List<string> panels = [""];
        List<int> shown = [];
        foreach (int place in varied.Skip(2).TakeWhile(place => panels.Count * plan.Axes[place].Values.Count <= MostPanels))
        {
            Axis axis = plan.Axes[place];
            panels = [.. panels.SelectMany(
                before => axis.Values.Select(value => $"{before}{(before == "" ? "" : ", ")}{ShortKey(axis)} = {value}"))];
            shown.Add(place);
        }
        (Panels, panelAxes) = (panels, [.. shown]);
    }

    public SweepPlan Plan { get; }

    /// <summary>An axis that the sweep lacks has an empty key and one empty value.</summary>
    public Axis Across { get; }

    public Axis Up { get; }

    public IReadOnlyList<string> Panels { get; }

    /// <summary>The keys whose values are not told apart.</summary>
    public IReadOnlyList<string> Pooled => [.. varied.Skip(2 + panelAxes.Length).Select(axis => Plan.Axes[axis].Key)];

    public RunStatistics Total { get; } = new();

    public RunStatistics this[int panel, int column, int row] => cells.GetValueOrDefault((panel, column, row)) ?? new();

    public static SweepGrid Read(string folder)
    {
        var grid = new SweepGrid(SweepPlan.Read(folder));
        Table table = TableFile.Open(InputFile.Open(RunsFile.PathIn(folder)), new TableOptions(), warn: _ => { }, fit: _ => 1);
        string[] needed =
            [.. ((string[])["run", "status", "settled_round", "certified", "start_certified"]).Select(Header.KeyOf)];
        Header header = table.FindHeader(each => needed.All(key => each.Has(key)))
            ?? throw table.Error(
                "it lacks the columns run, status, settled_round, certified and start_certified. " +
                " Restore the file that the sweep wrote.");
        int[] at = [.. needed.Select(key => Array.IndexOf(header.Keys, key))];
        string converged = RunsFile.StatusName(RunStatus.Converged);
        IReadOnlyList<string> statuses = RunsFile.Statuses;
        string diverged = RunsFile.StatusName(RunStatus.Diverged);
        int welfare = Array.LastIndexOf(header.Keys, Header.KeyOf("welfare"));
        int nashWelfare = Array.LastIndexOf(header.Keys, Header.KeyOf("nash_welfare"));
        int probeRounds = Array.LastIndexOf(header.Keys, Header.KeyOf("probe_rounds"));
        int lateError = Array.LastIndexOf(header.Keys, Header.KeyOf("second_half_error_mean"));
        int selfTuning = Array.LastIndexOf(header.Keys, Header.KeyOf("self_tuning"));
        int guaranteed = Array.LastIndexOf(header.Keys, Header.KeyOf("guaranteed"));
        using TableCursor rows = table.Read(header);
        bool IsTrue(int column) =>
            column >= 0 && column < rows.Count && rows[column].Equals("true", StringComparison.OrdinalIgnoreCase);
        while (rows.MoveNext())
        {
            // A sweep that is killed may leave its last row unfinished.
            if (rows.Count <= at.Max())
                continue;
            double run = rows.Number(at[0]);
            if (!double.IsInteger(run) || !grid.Plan.Plays((long)run))
                throw rows.Error($"this sweep has no run {run}. Restore the file that the sweep wrote.");
            string status = rows[at[1]].ToString().ToLowerInvariant();
            if (!statuses.Contains(status))
                throw rows.Error(
                    $"the status is not one of {string.Join(", ", statuses)}. Restore the file that the sweep wrote.");
            RunStatistics cell = grid.Add((long)run, status, status == converged ? rows.Number(at[2]) : null,
                IsTrue(at[3]), IsTrue(at[4]));
            if (IsTrue(selfTuning))
            {
                cell.AddSelfTuning(IsTrue(guaranteed));
                grid.Total.AddSelfTuning(IsTrue(guaranteed));
            }
            if (status == converged)
            {
                AddCaps(cell, rows, statusColumn: at[1], grid.Plan.Caps.Count);
                grid.Push(cell, runs => runs.RoundsInAll, NumberIn(rows, probeRounds) + rows.Number(at[2]));
            }
            grid.Push(cell, runs => runs.LateError, NumberIn(rows, lateError));
            if (status != diverged)
            {
                grid.Push(cell, runs => runs.Welfare, NumberIn(rows, welfare));
                grid.Push(cell, runs => runs.WelfareGain, NumberIn(rows, welfare) - NumberIn(rows, nashWelfare));
            }
        }
        return grid;
    }

    /// <summary>A key's last word, unless another varied key ends in the same.</summary>
    public string ShortKey(Axis axis)
    {
        static string LastWord(Axis each) => each.Key.Split('.')[^1];
        return Plan.Axes.Count(other => LastWord(other) == LastWord(axis)) > 1 ? axis.Key : LastWord(axis);
    }

    // A cap's total and price stand just before the status. Its name may be any text, so they are found by their place.
    private static void AddCaps(RunStatistics cell, TableCursor row, int statusColumn, int caps)
    {
        for (int cap = 0; cap < Math.Min(caps, SweepCapSection.MostCaps); cap++)
        {
            int column = statusColumn - (2 * (caps - cap));
            if (column < 0 || row[column].IsEmpty)
                continue;
            cell.Totals[cap].Push(row.Number(column));
            cell.Prices[cap].Push(row.Number(column + 1));
        }
    }

    // An earlier release wrote no such column.
    private static double? NumberIn(TableCursor row, int column) =>
        column < 0 || column >= row.Count || row[column].IsEmpty ? null : row.Number(column);

    private void Push(RunStatistics cell, Func<RunStatistics, RunningStatistics> figure, double? value)
    {
        if (value is not { } known)
            return;
        figure(cell).Push(known);
        figure(Total).Push(known);
    }

    private RunStatistics Add(long run, string status, double? settledRound, bool certified, bool startCertified)
    {
        int[] places = Plan.PlacesOf(run);
        int Bin(int rank) => rank < varied.Length ? places[varied[rank]] / BinWidth(Plan.Axes[varied[rank]]) : 0;
        var cell =
            (panelAxes.Aggregate(0, (panel, axis) => (panel * Plan.Axes[axis].Values.Count) + places[axis]), Bin(0), Bin(1));
        cells.TryAdd(cell, new());
        cells[cell].Add(status, settledRound, certified, startCertified);
        Total.Add(status, settledRound, certified, startCertified);
        return cells[cell];
    }

    private Axis Binned(int rank)
    {
        if (rank >= varied.Length)
            return new("", [""]);
        Axis axis = Plan.Axes[varied[rank]];
        static string Label(string[] bin) => bin.Length == 1 ? bin[0] : $"{bin[0]}…{bin[^1]}";
        return axis with { Values = [.. axis.Values.Chunk(BinWidth(axis)).Select(Label)] };
    }

    private static int BinWidth(Axis axis) => (axis.Values.Count + MostSteps - 1) / MostSteps;
}
