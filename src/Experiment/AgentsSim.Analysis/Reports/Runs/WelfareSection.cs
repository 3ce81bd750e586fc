using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>What steering did for welfare, what it cost, and who was paid: the experimenter's view.</summary>
internal static class WelfareSection
{
    private const int MostCapsListed = 3;
    private const int LeastPathRounds = 20;

    /// <summary>Without payoffs there is no <paramref name="comparison"/>, and only the money is shown.</summary>
    public static void Add(Page page, SavedRun run, Game game, Comparison? comparison, NetworkLayout layout)
    {
        if (run.Digest is not { Steer: [.., var last], LastActions: { } reached } digest)
            return;
        double[] issued = last.Step > 0 && digest.LastInterventions is { } known ? known : new double[game.Agents];
        var end = new PlayState("The last round", reached, issued);
        page.Section(comparison is null ? "Money" : "Welfare and money");
        if (comparison is not null)
        {
            // A large game's digest keeps too few whole rounds for a path, and its bars are then the picture of welfare.
            bool hasPath = digest.Opening.Count >= Math.Min(last.Step + 1, LeastPathRounds);
            page.Figure(SideBySide(hasPath ? "comparison" : "welfare", game, comparison, end), Caption(comparison));
            if (hasPath)
                AddPath(page, run, game, digest, comparison);
        }
        AddMoney(page, digest);
        SubsidyPicture.Add(page, game.Network, layout, issued, "In the last round");
        if (comparison is not null)
            AddTable(page, game, comparison, end, run.Goal.Caps);
    }

    private static OxyColor ColorOf(PlayState state, Comparison comparison)
    {
        if (state == comparison.Idle)
            return Palette.Muted.Faded(0.5);
        return state == comparison.Optimum ? Palette.Green : Palette.Blue;
    }

    private static Picture SideBySide(string name, Game game, Comparison comparison, PlayState end)
    {
        Aim aim = comparison.Goal?.Aim ?? Aim.Welfare;
        string measure = aim switch { Aim.Total => "total action", Aim.Payoffs => "payoffs, with payments", _ => "welfare" };
        PlayState[] states = [.. new[] { comparison.Idle, comparison.Target ?? end, comparison.Optimum }.OfType<PlayState>()];
        double[] values = Array.ConvertAll(states, state => state.ValueIn(game, aim));

        // The figures stand clear of the bars' ends, and need room there.
        double[] ends = [0, .. values.Where(double.IsFinite)];
        double gap = 0.015 * (ends.Max() - ends.Min());
        var chart = new Chart(name, "Side by side", new("") { Labels = Array.ConvertAll(states, state => state.Label) }, measure);
        foreach ((int place, double value) in values.Index())
        {
            double outward = value < 0 ? -gap : gap;
            VerticalAlignment side = value < 0 ? VerticalAlignment.Top : VerticalAlignment.Bottom;
            chart.Bars(null, [new(place, value)], ColorOf(states[place], comparison), width: 0.5)
                .Bars(null, [new(place, value + (5 * outward))], OxyColors.Transparent)
                .Text(Words.Number(value, 5), new(place, value + outward), Palette.Ink, side);
        }
        return chart.Draw();
    }

    private static string Caption(Comparison comparison)
    {
        string optimum = comparison.Goal is null
            ? "The optimum heeds no budget and no cap."
            : "The regulator chose its target from its log. The true optimum is the best for the same goal and limits.";
        string nash = comparison.Idle is null ? " No single Nash equilibrium was found to compare with." : "";
        return $"Each is valued in the true game. {(comparison.Optimum is null ? comparison.WhyNoOptimum : optimum)}{nash}";
    }

    private static void AddPath(Page page, SavedRun run, Game game, RunDigest digest, Comparison comparison)
    {
        // Each round's actions are valued in the game that they were chosen in.
        var replay = new GameReplay(run.Scenario!.Game, run.Scenario.Events);
        DataPoint[] path = [.. digest.Opening.Select((actions, k) => new DataPoint(k, Welfare.Of(replay.At(k - 1), actions)))];
        Chart chart = SectionMarks.OverRounds("welfare", "Welfare", "steering", "welfare").Line("steered", path, Palette.Blue);
        run.Timeline.Mark(chart, path.Length - 1);
        if (comparison.Idle is { } idle)
            chart.Level("doing nothing (Nash)", Welfare.Of(game, idle.Actions), path.Length - 1, Palette.Muted);
        if (comparison.Optimum is { } best)
            chart.Level("optimum", Welfare.Of(game, best.Actions), path.Length - 1, Palette.Green, LineStyle.Dot);
        page.Figure(chart.Draw(), "The sum of all payoffs, without the regulator’s payments, which only move money.");
    }

    private static void AddMoney(Page page, RunDigest digest) => page.Figure(
        SectionMarks.OverRounds("money", "Money spent", "steering", "paid in the round")
            .Line("Σ u·x", SectionMarks.Path(digest.Steer, frame => frame.Paid), Palette.Blue)
            .Level("doing nothing", 0, digest.Steer[^1].Step, Palette.Muted).Draw(),
        "Subsidies less taxes: below zero the regulator takes money in. " +
        $"Steering cost {Words.Number(digest.Steer[^1].PaidSoFar)} in all" +
        (digest.Probe is [.., var probed] ? $", and probing {Words.Number(probed.PaidSoFar)}." : "."));

    private static void AddTable(Page page, Game game, Comparison comparison, PlayState end, IReadOnlyList<Cap> caps)
    {
        PlayState[] states = [.. comparison.States, end];
        double idle = comparison.Idle?.ValueIn(game, Aim.Welfare) ?? double.NaN;
        string[] Row(string label, Func<PlayState, double> measure) =>
            [label, .. states.Select(measure).Select(value => double.IsNaN(value) ? "–" : Words.Number(value, digits: 5))];
        page.Table(
            ["In one round", .. states.Select(state => state.Label)],
            [
                Row("Welfare", state => state.ValueIn(game, Aim.Welfare)),
                Row("Against doing nothing", state => state.ValueIn(game, Aim.Welfare) - idle),
                Row("Paid by the regulator", state => state.Paid),
                Row("Agents’ payoffs, with payments", state => state.ValueIn(game, Aim.Payoffs)),
                Row("Total action", state => state.ValueIn(game, Aim.Total)),
                Row("Effort, Σu²", state => state.Interventions.Sum(u => u * u)),
                .. caps.Take(MostCapsListed).Select(cap =>
                    Row($"Cap: {Words.Short(cap.Name, 60)}", state => state.Actions.Zip(cap.Weights, (x, a) => x * a).Sum())),
            ]);
    }
}
