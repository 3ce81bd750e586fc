namespace AgentsSim.Analysis.Reports;

/// <summary>Marks events on a chart over the rounds of steering, and shades the rounds of any later probe.</summary>
internal sealed record Timeline(IReadOnlyList<EventMark> Events, IReadOnlyList<SegmentSummary> Segments)
{
    // More rules than this would paint the chart grey.
    private const int MostRules = 60;

    // A label stands left of its rule, and needs this share of the chart's width.
    private const double RoomPerLetter = 0.014;

    /// <summary>Also those that led to no design. A summary of an earlier release lists none.</summary>
    public IReadOnlyList<LaterProbe> LaterProbes { get; init; } = [];

    public string Key => Events.Count switch
    {
        0 => "",
        <= MostRules => " Vertical lines mark events.",
        _ => $" Vertical lines mark the first {MostRules} events.",
    } + (Probes.Any() ? " In the shaded rounds the regulator probed again." : "");

    private IEnumerable<(int From, int Until)> Probes => Segments
        .Where(segment => segment is { ProbedFrom: not null, ProbedUntil: not null })
        .Select(segment => (segment.ProbedFrom!.Value, segment.ProbedUntil!.Value))
        .Union(LaterProbes.Select(probe => (probe.FromRound, probe.FromRound + probe.Rounds)));

    public Chart Mark(Chart chart, long lastRound)
    {
        foreach ((int from, int until) in Probes.Where(probe => probe.From < lastRound))
            chart.Stretch(from, Math.Min(until, lastRound), Palette.Orange.Faded(0.13));
        int before = 0;
        foreach (EventMark mark in Events.TakeWhile(each => each.Round <= lastRound).Take(MostRules))
        {
            bool fits = mark.Round - before >= RoomPerLetter * (mark.Label.Length + 1) * lastRound;
            chart.Rule(mark.Round, fits ? mark.Label : "");
            before = mark.Round;
        }
        return chart;
    }
}
