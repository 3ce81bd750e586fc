using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Analysis.Reports;

/// <summary>What the regulator's own fit says of the agents, and how far to trust it. No truth enters here.</summary>
internal static class FitSection
{
    private const int MostRows = 12;

    // Influence takes an inverse, and influence.csv has it already.
    private const int MostAgents = 500;

    // An exact fit leaves rounding where there is no link.
    private const double LeastLink = 1e-8;

    public static void Add(Page page, SavedRun run)
    {
        if (run.Design is not { } design)
            return;
        Influence? influence = run.Names.Count <= MostAgents ? Influence.Of(design) : null;
        if (influence is null && design.UStarStandardError is null)
            return;
        page.Section("The fitted game");
        if (run.Timeline.Events is not [])
            page.Paragraph("This is the first design’s fit, from before any event.");
        if (design.Fit is { } fit)
            page.Paragraph($"The log does not fit exactly. {fit.Score} {fit.WhyTooPoor}");
        if (run.IsDesignOnly && influence is not null && design.UStar is { } uStar && NetworkOf(design, run.Names) is { } network)
        {
            double Borne(double u, int agent) =>
                design.UStarStandardError is { } errors ? Digits.Rounded(u, errors[agent], most: 5) : u;
            double[] subsidies = [.. uStar.Select(Borne).Select(u => design.Taxes ? -u : u)];
            SubsidyPicture.Add(page, network, NetworkLayout.Of(network), subsidies, "To hold the target in the fitted game");
        }
        AddTable(page, design, run.Names, influence);
    }

    private static void AddTable(Page page, ControllerDesign design, IReadOnlyList<string> names, Influence? influence)
    {
        string Cell(double value) => double.IsNaN(value) ? "–" : Words.Number(value, design.Fit is { Close: false } ? 2 : 4);
        List<(string Title, Func<int, string> Cell)> columns = [("Agent", agent => Words.Short(names[agent], 60))];
        if (design is { UStar: { } uStar, UStarStandardError: { } errors })
        {
            columns.Add((design.Taxes ? "u* (tax)" : "u*", agent => Words.Estimate(uStar[agent], errors[agent])));
            columns.Add(("Standard error", agent => Digits.OfError(errors[agent])));
        }
        IEnumerable<int> listed = Enumerable.Range(0, names.Count);
        string some = names.Count > MostRows ? $" Only the first {MostRows} are listed." : "";
        if (influence is not null)
        {
            columns.Add(("Multiplier", agent => Cell(influence.Multiplier[agent])));
            columns.Add(("Lost by its removal", agent => Cell(influence.KeyPlayer[agent])));
            listed = listed.OrderByDescending(agent => influence.KeyPlayer[agent]);
            page.Paragraph(
                "An agent’s multiplier is what a unit of its subsidy adds to the total of all actions. The key player, whose " +
                $"removal would take most from that total without the regulator, comes first.{some}");
        }
        page.Table(
            columns.ConvertAll(column => column.Title),
            listed.Take(MostRows).Select(agent => columns.ConvertAll(column => column.Cell(agent))));
    }

    // A noisy fit without a declared network links everyone to everyone.
    private static Network? NetworkOf(ControllerDesign design, IReadOnlyList<string> names)
    {
        if (design.Model is not { } model || (design.Fit is not null && design.Network is null))
            return null;
        Matrix<double> coupling = model.ActionLags.Aggregate((sum, lag) => sum + lag);
        var links = new NetworkBuilder();
        foreach ((int to, int from, double weight) in coupling.EnumerateIndexed(Zeros.AllowSkip))
        {
            if (to != from && Math.Abs(weight) > LeastLink)
                links.Add(from, to, weight);
        }
        return links.Build(names);
    }
}
