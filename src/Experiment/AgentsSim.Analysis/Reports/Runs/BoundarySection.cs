namespace AgentsSim.Analysis.Reports;

/// <summary>The messages that reached the regulator, beside what the agents kept to themselves.</summary>
internal static class BoundarySection
{
    public static void Add(Page page, SavedRun run, BoundaryRecord boundary)
    {
        bool seesTotals = run.Regulator.Sees == Regulator.Visibility.Totals;
        if (seesTotals)
            TotalsSection.Add(page, run);
        page.Section("What crossed the boundary");
        if (!seesTotals && run.Regulator.Design.Network is { } told)
            page.Paragraph($"{ToldWords.Sentence(told)} That was before play began, and is in regulator/brief.json.");
        page.Paragraph("Counted where messages reach the regulator. Not sending a secret is not the same as keeping it: " +
                $"'agentssim audit' shows what the logged {(seesTotals ? "totals" : "actions")} give away.")
            .Heading("What reached the regulator", half: true)
            .Heading("What each agent holds", half: true)
            .Table(
                ["Message", "Its fields", "Messages", "Actions in them"],
                boundary.Messages.Select(kind =>
                    new[] { kind.Kind, string.Join(", ", kind.Fields), Words.Count(kind.Messages), Words.Count(kind.Values) }),
                textColumns: 2, half: true);
        if (run.Scenario?.Game is not { } game)
        {
            string weights = run.Regulator.Design.Network?.Weights is null ? ", and the weights of its links" : "";
            page.Table([], [[$"Its own q, w and d{weights}. They are not in this folder."]], half: true);
            return;
        }
        page.Table(
            [game.Agents <= CrossSection.MostSampled ? "Agent" : "Some agents", "Its links, with their weights", "q", "w", "d"],
            new CrossSection(game.Agents).Sampled.Select(agent => new[]
            {
                Words.Short(run.Names[agent], 30), Links(game.Network, agent),
                Words.Number(game.Q[agent]), Words.Number(game.W[agent]), Words.Number(game.D[agent]),
            }),
            textColumns: 2, half: true);
    }

    private static string Links(Network network, int agent)
    {
        const int Listed = 2;
        int count = network.SourcesOf(agent).Length;
        string listed = string.Join(", ", Enumerable.Range(0, Math.Min(count, Listed)).Select(k =>
            $"{Words.Short(network.Names[network.SourcesOf(agent)[k]], 16)} ({Words.Number(network.WeightsOf(agent)[k], 3)})"));
        return count == 0 ? "none" : $"from {listed}{(count > Listed ? $" and {Words.Count(count - Listed)} more" : "")}";
    }
}
