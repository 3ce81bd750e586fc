using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The network, and what steering did for welfare and what it cost: the experimenter's view.</summary>
internal static class GameSection
{
    // The welfare optimum and the spectral radius take longer than the run itself beyond this many links.
    private const int MostLinksAnalyzed = 200_000;
    private const int MostDots = 400;

    public static void Add(Page page, SavedRun run, Game game)
    {
        bool small = game.Network.Links <= MostLinksAnalyzed;
        double? radius = small && game.HasPayoffs
            && SpectralRadius.Estimate(game.Network, game.Gains()) is (var value, true) ? value : null;
        string alone = radius switch
        {
            null => "",
            _ when game.Bounds is not null =>
                $"Actions are bounded. Where no bound binds, the spectral radius of play is {Words.Number(radius.Value, 3)}.",
            < 1 and var stable => $"Left alone, lock-step play settles at Nash (spectral radius {Words.Number(stable, 3)}).",
            { } unstable => $"Left alone, lock-step play does not settle (spectral radius {Words.Number(unstable, 3)}).",
        };
        page.Section("The game").Paragraph("This is worked out from the true parameters, unseen by the regulator. " +
            (run.Timeline.Events is [] ? "" : "It shows the game and the target as the events have left them. ") + alone);
        if (game.Response is SuppliedResponse)
        {
            page.Paragraph("The agents’ response was written in C#, and this folder does not hold it. " +
                "So there is no Nash point or welfare to show.");
        }
        else if (!game.HasPayoffs)
        {
            page.Paragraph($"Each agent’s next action is {game.Response.Text}. " +
                "That says what agents do, but not what they gain, " +
                "so there is no welfare to show. “Nash” stands for actions at which they rest without the regulator" +
                (run.Nash is null ? ", and none were found." : "."));
        }
        AddNetwork(page, game.Network);
        if (game.Agents > NetworkLayout.MostAgents && DegreeCounts(game.Network) is [_, _, ..] degrees)
            page.Figure(Degrees(degrees), "How many agents have each number of neighbors.");
        if (game is { Agents: <= CrossSection.MostSampled, Response: not SuppliedResponse })
            page.Figure(Profiles(run), "Where agents would rest without the regulator, and where it wants them.");
        else if (run.Nash is { } nash)
            AddShifts(page, nash, run.Goal.Target);
        if (run.Digest is not { Steer.Count: > 0, LastActions: { } reached } digest)
            return;
        if (game.HasPayoffs)
            AddWelfare(page, run, game, digest, reached, small ? Equilibria.WelfareOptimum(game) : null);
        else
            AddMoney(page, digest);
    }

    private static void AddNetwork(Page page, Network network)
    {
        NetworkLayout layout = NetworkLayout.Of(network);
        string part = layout.Agents.Length < network.Agents
            ? $" Only {layout.Agents.Length} agents around the best-connected one are shown."
            : "";
        string strongest = layout.Links(network, NetworkPicture.MostLinks + 1).Count > NetworkPicture.MostLinks
            ? $" Only the {Words.Count(NetworkPicture.MostLinks)} strongest links are drawn."
            : "";
        page.Figure(
            NetworkPicture.Draw("network", "The network", network, layout),
            $"{Words.Count(network.Agents, "agent")} and {Words.Count(network.Links, "link")}. " +
            $"An arrow leads from an agent to one whose payoff it affects, and is wider with its weight.{part}{strongest}");
    }

    private static DataPoint[] DegreeCounts(Network network)
    {
        int[] agents = new int[network.Agents];
        for (int agent = 0; agent < network.Agents; agent++)
            agents[network.SourcesOf(agent).Length]++;
        return [.. agents.Index().Where(each => each.Item > 0).Select(each => new DataPoint(each.Index, each.Item))];
    }

    private static Picture Degrees(DataPoint[] counts)
    {
        // Hubs spread the degrees over decades, where bars would be hairlines.
        return counts[^1].X > 60 && counts[^1].X > 4 * counts[0].X
            ? new Chart("degrees", "Neighbors", new("neighbors") { Log = true }, new("agents") { Log = true })
                .Points(null, counts, Palette.Blue, size: 2.5).Draw()
            : new Chart(
                "degrees", "Neighbors", new("neighbors") { Whole = true, Min = counts[0].X - 2.5, Max = counts[^1].X + 2.5 },
                new("agents") { Whole = true, Min = 0 }).Bars(null, counts, Palette.Blue).Draw();
    }

    private static Picture Profiles(SavedRun run)
    {
        static IEnumerable<DataPoint> Beside(double[] actions, double shift) =>
            actions.Select((action, k) => new DataPoint(k + shift, action));
        var names = new Scale("agent") { Labels = [.. run.Names.Select(name => Words.Short(name, 70 / run.Names.Count))] };
        var chart = new Chart("profiles", "Nash actions and targets", names, "action x");
        if (run.Nash is { } nash)
            chart.Bars("Nash", Beside(nash, -0.19), Palette.Muted.Faded(0.5), width: 0.36);
        return chart.Bars("target", Beside(run.Goal.Target, 0.19), Palette.Blue, width: 0.36).Draw();
    }

    private static void AddShifts(Page page, double[] nash, double[] target)
    {
        DataPoint[] dots =
            Array.ConvertAll(CrossSection.Spread(nash.Length, MostDots), agent => new DataPoint(nash[agent], target[agent]));
        (double least, double greatest) = (dots.Min(dot => dot.X), dots.Max(dot => dot.X));
        page.Figure(
            new Chart("profiles", "Nash actions and targets", "Nash action", "target")
                .Line("no change", [new(least, least), new(greatest, greatest)], Palette.Muted, LineStyle.Dash, width: 1.1)
                .Points(dots.Length < nash.Length ? $"{dots.Length} of the agents" : "agents", dots, Palette.Blue.Faded(0.7),
                    size: 2.5).Draw(),
            "Above the line, the regulator wants more of an agent than it would do unsteered; below, less.");
    }

    private static void AddWelfare(Page page, SavedRun run, Game game, RunDigest digest, double[] reached, double[]? optimum)
    {
        double WelfareAt(double[]? actions) => actions is null ? double.NaN : Welfare.Of(game, actions);
        (double idle, double end, double best) = (WelfareAt(run.Nash), WelfareAt(reached), WelfareAt(optimum));
        Frame last = digest.Steer[^1];
        const string Meaning = "The sum of all payoffs, without the regulator’s payments, which only move money.";
        Picture welfare = digest.Opening.Count >= Math.Min(last.Step + 1, 20)
            ? WelfareOverRounds([.. WelfarePath(run.Scenario!, digest)], idle, best, run.Timeline)
            : new Chart("welfare", "Welfare", new("") { Labels = ["doing nothing (Nash)", "reached"] }, "welfare")
                .Bars(null, [new(0, idle)], Palette.Muted.Faded(0.5), width: 0.5)
                .Bars(null, [new(1, end)], Palette.Blue, width: 0.5).Draw();
        string missing = (run.Nash is null ? " No single Nash equilibrium was found to compare with." : "") +
            (optimum is null && game.Network.Links <= MostLinksAnalyzed ? NoOptimum(game) : "");
        page.Figure(welfare, Meaning + missing);
        AddMoney(page, digest);

        static string Cell(double value) => double.IsNaN(value) ? "–" : Words.Number(value, digits: 5);
        double PaidToHold(double[]? actions) =>
            actions?.Zip(game.InterventionsHolding(actions), (x, u) => x * u).Sum() ?? double.NaN;
        string[] Row(string label, double total, double paid) =>
            [label, Cell(total), Cell(total - idle), Cell(paid), Cell(total + paid)];
        page.Table(
            ["In one round", "Welfare", "Against doing nothing", "Paid by the regulator", "Agents’ payoffs, with payments"],
            [
                Row("Doing nothing (Nash)", idle, 0),
                Row("The last round", end, last.Paid),
                .. optimum is null ? Array.Empty<string[]>() : [Row("The welfare optimum", best, PaidToHold(optimum))],
            ]);
    }

    private static string NoOptimum(Game game) =>
        game.Bounds is null ? " In this game it has no single maximum." : " Its maximum within the bounds was not found.";

    private static void AddMoney(Page page, RunDigest digest) => page.Figure(
        SectionMarks.OverRounds("money", "Money spent", "steering", "paid in the round")
            .Line("Σ u·x", SectionMarks.Path(digest.Steer, frame => frame.Paid), Palette.Blue)
            .Level("doing nothing", 0, digest.Steer[^1].Step, Palette.Muted).Draw(),
        "Subsidies less taxes: below zero the regulator takes money in. " +
        $"Steering cost {Words.Number(digest.Steer[^1].PaidSoFar)} in all" +
        (digest.Probe is [.., var probed] ? $", and probing {Words.Number(probed.PaidSoFar)}." : "."));

    // Each round's actions are valued in the game that they were chosen in.
    private static IEnumerable<DataPoint> WelfarePath(Scenario scenario, RunDigest digest)
    {
        var replay = new GameReplay(scenario.Game, scenario.Events);
        foreach ((int round, double[] actions) in digest.Opening.Index())
            yield return new(round, Welfare.Of(replay.At(round - 1), actions));
    }

    private static Picture WelfareOverRounds(DataPoint[] path, double idle, double best, Timeline timeline)
    {
        Chart chart = SectionMarks.OverRounds("welfare", "Welfare", "steering", "welfare").Line("steered", path, Palette.Blue);
        timeline.Mark(chart, path.Length - 1);
        if (!double.IsNaN(idle))
            chart.Level("doing nothing (Nash)", idle, path.Length - 1, Palette.Muted);
        if (!double.IsNaN(best))
            chart.Level("optimum", best, path.Length - 1, Palette.Green, LineStyle.Dot);
        return chart.Draw();
    }
}
