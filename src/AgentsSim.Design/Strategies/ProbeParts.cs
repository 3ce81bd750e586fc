namespace AgentsSim.Design.Strategies;

/// <summary>
/// A log, cut by its probes. Positive probes and holds come first, and are of use only to the fits that they were played for.
/// </summary>
internal sealed class ProbeParts
{
    private readonly DesignRequest request;
    private readonly int leading;

    public ProbeParts(DesignRequest request)
    {
        this.request = request;
        IReadOnlyList<Episode> log = request.Log.Episodes;
        ProbeKind[] kinds = log.All(episode => episode.Probe is not null)
            ? [.. log.Select(episode => episode.Probe!.Value)]
            : Recognized(log, request.Options.Timing);
        First = kinds.FirstOrDefault();
        leading = kinds.TakeWhile(kind => kind is ProbeKind.Positive or ProbeKind.Holds).Count();
    }

    public ProbeKind First { get; }

    /// <summary>The number of episodes before <see cref="Rest"/>.</summary>
    public int RestBegins => leading < request.Log.Episodes.Count ? leading : 0;

    /// <summary>The episodes of the first probe, if another follows it; otherwise the whole log.</summary>
    public DesignRequest Leading => RestBegins == 0
        ? request
        : request with { Log = new(request.Log.Names, [.. request.Log.Episodes.Take(RestBegins)]) };

    /// <summary>The episodes after those, if there are any; otherwise the whole log.</summary>
    public DesignRequest Rest => From(RestBegins);

    public DesignRequest From(int episode) => request.From(episode);

    // A log from a file does not name its probes.
    private static ProbeKind[] Recognized(IReadOnlyList<Episode> log, TimingBounds? timing)
    {
        var kinds = new ProbeKind[log.Count];
        if (log is [{ Interventions.Count: 1 }, { Interventions.Count: 1 }, _, ..])
            Array.Fill(kinds, ProbeKind.Estimating);
        else if (timing is { DisturbsProbe: true } && log is [{ Interventions: [var u, var next, ..] }, ..]
            && u.SequenceEqual(next))
            kinds[0] = ProbeKind.Holds;
        else
            Array.Fill(kinds, ProbeKind.Positive, 0, PositiveReadings.Count(log));
        return kinds;
    }
}
