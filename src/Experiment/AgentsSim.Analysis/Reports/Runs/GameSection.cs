using AgentsSim.Core.SelfTuning;
using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The network, and where agents rest with and without the regulator: the experimenter's view.</summary>
internal static class GameSection
{
    private const int MostDots = 400;

    public static void Add(Page page, SavedRun run, Game game)
    {
        bool small = game.Network.Links <= Comparison.MostLinks;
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
        NetworkLayout layout = NetworkLayout.Of(game.Network);
        AddNetwork(page, game.Network, layout);
        if (game.Agents > NetworkLayout.MostAgents && DegreeCounts(game.Network) is [_, _, ..] degrees)
            page.Figure(Degrees(degrees), "How many agents have each number of neighbors.");
        EconomicGoal? goal = run.Regulator.EconomicGoalAt(run.Goal.Round);
        Comparison? comparison = game.HasPayoffs ? Comparison.Of(game, run.Nash, run.Goal.Target, goal, run.Goal.Budget) : null;
        AddProfiles(page, run, game, comparison?.Optimum);
        WelfareSection.Add(page, run, game, comparison, layout);
    }

    private static void AddNetwork(Page page, Network network, NetworkLayout layout)
    {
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

    // Where there is no target at all, as under caps, the actions that were reached take its place.
    private static void AddProfiles(Page page, SavedRun run, Game game, PlayState? optimum)
    {
        bool hasTarget = Array.Exists(run.Goal.Target, Targets.IsSet);
        double[]? reached = run.Digest is { Steer.Count: > 0 } steered ? steered.LastActions : null;
        if ((hasTarget ? run.Goal.Target : reached) is not { } actions)
            return;
        var wanted = new Profile(hasTarget ? "target" : "reached", actions, Palette.Blue);
        string title = hasTarget ? "Nash actions and targets" : "Nash actions and those reached";
        if (game is { Agents: <= CrossSection.MostSampled, Response: not SuppliedResponse })
        {
            Profile?[] profiles =
            [
                run.Nash is { } idle ? new("Nash", idle, Palette.Muted.Faded(0.5)) : null, wanted,
                optimum is null ? null : new("optimum", optimum.Actions, Palette.Green),
            ];
            page.Figure(
                Profiles(title, run.Names, [.. profiles.OfType<Profile>()]),
                $"Where agents would rest without the regulator, and where it {(hasTarget ? "wants" : "brought")} them.");
        }
        else if (run.Nash is { } nash)
        {
            AddShifts(page, title, nash, wanted);
        }
    }

    private static Picture Profiles(string title, IReadOnlyList<string> agents, Profile[] profiles)
    {
        var names = new Scale("agent") { Labels = [.. agents.Select(name => Words.Short(name, 70 / agents.Count))] };
        var chart = new Chart("profiles", title, names, "action x");
        double width = 0.76 / profiles.Length;
        foreach ((int place, Profile profile) in profiles.Index())
        {
            double shift = (place - ((profiles.Length - 1) / 2.0)) * width;
            IEnumerable<DataPoint> tops = profile.Actions.Select((action, agent) => new DataPoint(agent + shift, action));
            chart.Bars(profile.Label, tops.Where(top => top.IsDefined()), profile.Color, 0.95 * width);
        }
        return chart.Draw();
    }

    private static void AddShifts(Page page, string title, double[] nash, Profile wanted)
    {
        int[] set = [.. Enumerable.Range(0, nash.Length).Where(agent => Targets.IsSet(wanted.Actions[agent]))];
        if (set.Length == 0)
            return;
        DataPoint[] dots =
            Array.ConvertAll(CrossSection.Spread(set.Length, MostDots), k => new DataPoint(nash[set[k]], wanted.Actions[set[k]]));
        double least = dots.Min(dot => dot.X);
        double greatest = dots.Max(dot => dot.X);
        page.Figure(
            new Chart("profiles", title, "Nash action", wanted.Label)
                .Line("no change", [new(least, least), new(greatest, greatest)], Palette.Muted, LineStyle.Dash, width: 1.1)
                .Points(dots.Length < nash.Length ? $"{dots.Length} of the agents" : "agents", dots, Palette.Blue.Faded(0.7),
                    size: 2.5).Draw(),
            "Above the line, the regulator wants more of an agent than it would do unsteered; below, less.");
    }

    private sealed record Profile(string Label, double[] Actions, OxyColor Color);
}
