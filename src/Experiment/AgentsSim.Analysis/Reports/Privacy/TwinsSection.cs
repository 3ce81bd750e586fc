using AgentsSim.Analysis.Privacy.Demonstrations;
using AgentsSim.Regulator.Prices;
using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>Two different markets, and the logs that they left a regulator which sees only totals.</summary>
public static class TwinsSection
{
    private const int RoundsDrawn = 30;

    /// <summary>For the terminal too.</summary>
    public static string Finding(TwinComparison twins)
    {
        string differing = twins.SameBrief ? "logs" : "briefs";
        string logs = twins is { SameBrief: true, SameLog: true }
            ? $"Yet the regulator had the same brief, and its two logs of {Words.Count(twins.Rounds, "round")} are the same, " +
                "byte for byte."
            : $"The regulator can tell them apart by its {differing}.";
        return $"Two markets were played under one cap, with sees: totals. They differ in the parameters of " +
            $"{Words.Count(twins.AgentsThatDiffer, "firm")}, in {Words.Count(twins.LinksThatDiffer, "link")}, and in a firm's " +
            $"action by up to {Words.Number(twins.LargestActionGap, 3)}. {logs}";
    }

    internal static void Add(Page page, TwinComparison twins, string folder)
    {
        RunFolder[] runs = [.. Twins.Folders.Select(name => new RunFolder(Path.Combine(folder, name)))];
        Scenario[] markets = Array.ConvertAll(runs, run => ResolvedScenario.Read(run.Scenario));
        page.Section("Two markets, one log")
            .Paragraph(Finding(twins))
            .Paragraph(
                "Both have two firms of each of three kinds, and every firm competes with one of each other kind. Who is of " +
                "which kind, and who competes with whom, leaves no trace in the total. The masked shares do differ, as they " +
                $"do between any two runs. The runs are in the folders {string.Join(" and ", Twins.Folders)}.");
        foreach ((int index, Scenario market) in markets.Index())
        {
            IEnumerable<string> firms = market.Game.Network.Names.Select((name, agent) =>
                $"{name} {Words.Number(market.Game.Q[agent])} and {Words.Number(market.Game.D[agent])}");
            page.Figure(
                NetworkPicture.Draw(Twins.Folders[index], market.Name ?? "", market.Game.Network),
                $"Each firm's q and d: {string.Join("; ", firms)}.");
        }

        var actions = new Chart("twin-actions", $"What {markets[0].Game.Network.Names[0]} did", "round", "action");
        var totals = new Chart("twin-totals", "What the regulator saw", "round", "total");
        foreach ((int index, RunFolder run) in runs.Index())
        {
            IEnumerable<RoundRecord> played = TrajectoryReader.Read(run.TrajectoryCsv);
            IEnumerable<RoundRecord> seen = CapLog.Read(run, markets[index].Regulator);
            Draw(actions, index, markets[index].Name, played.Select(round => new DataPoint(round.Round, round.Actions[0])));
            Draw(totals, index, markets[index].Name, seen.Select(round => new DataPoint(round.Round, round.Caps!.Totals[0])));
        }
        page.Figure(actions.Draw(), "One firm's first rounds in the two markets.")
            .Figure(totals.Draw(), "The total of all six in the same rounds.");
    }

    // The first market's points are rings, so that the second's do not cover them.
    private static void Draw(Chart chart, int index, string? label, IEnumerable<DataPoint> points) =>
        chart.Points(label, points.Take(RoundsDrawn), Palette.Series(index), size: index == 0 ? 5 : 2.5, hollow: index == 0);
}
