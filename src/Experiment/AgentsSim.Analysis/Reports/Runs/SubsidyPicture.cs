using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>Draws who is subsidized and who is taxed, on the network.</summary>
internal static class SubsidyPicture
{
    // Of the largest intervention. What is left of one that is on its way to 0 is neither a subsidy nor a tax.
    private const double Negligible = 1e-4;

    /// <summary>Adds nothing if nobody is subsidized or taxed. <paramref name="when"/> opens the caption.</summary>
    public static void Add(Page page, Network network, NetworkLayout layout, double[] subsidies, string when)
    {
        double largest = subsidies.Max(Math.Abs);
        if (!double.IsNormal(largest) || subsidies.Any(double.IsNaN))
            return;
        double[] shown = Array.ConvertAll(subsidies, u => Math.Abs(u) < Negligible * largest ? 0 : u);
        double largestShown = Math.Max(Negligible * largest, layout.Agents.Max(agent => Math.Abs(shown[agent])));
        OxyColor ColorOf(double u) => u switch { > 0 => Palette.Blue, < 0 => Palette.Orange, _ => Palette.Muted };
        AgentMark MarkOf(int agent) => new(
            ColorOf(shown[agent]), Math.Sqrt(Math.Abs(shown[agent]) / largestShown),
            (shown[agent] > 0 ? "+" : "") + Words.Number(shown[agent], 3));
        string part = layout.Agents.Length < network.Agents ? $" Only {layout.Agents.Length} agents are drawn." : "";
        page.Figure(
            NetworkPicture.Draw("subsidies", "Who is subsidized (blue) or taxed (orange)", network, layout, MarkOf),
            $"{when}: a subsidy for {Words.Count(shown.Count(u => u > 0), "agent")}, and a tax for " +
            $"{Words.Count(shown.Count(u => u < 0))}. A dot grows with the rate for each unit of action.{part}");
    }
}
