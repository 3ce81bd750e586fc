namespace AgentsSim.Design.Methods;

/// <summary>
/// Plans the episodes of <see cref="PositiveReadings"/>. Each moves the agents by the last echo, which is power iteration on
/// |M|, until the bound stops improving.
/// </summary>
internal sealed class PositiveProbe(ProbeRequest request) : IProbePlan
{
    // With the probe that follows if these fail, that stays within 120 rounds. Noise ends the improvement sooner.
    private const int MostEpisodes = 33, MostNoisyEpisodes = 16;

    // Three episodes that gain less than this share of the room below 1 end the probe.
    private const int Patience = 3;
    private const double Worthwhile = 0.01;

    // A move of this many times a reading's error puts at most 0.02 on a ratio. Rounding can afford to ask for more.
    private const double LeastNoisyMove = 100, LeastMove = 2000;

    private readonly ProbeRange range = ProbeRange.Of(request);
    private readonly List<double> bestBounds = [];
    private PositiveReadings? readings;
    private bool flawed;

    public ProbeOutlook Outlook => new(2 * Math.Max(PositiveReadings.Opening, EpisodesAllowed))
    {
        LeastRounds = 2 * PositiveReadings.Opening,
        IsAsked = request.Probe.Rounds is not null,
    };

    private bool IsNoisy => request.Design.NoiseBound > 0;

    private int EpisodesAllowed => Math.Min(IsNoisy ? MostNoisyEpisodes : MostEpisodes, request.Probe.Rounds / 2 ?? int.MaxValue);

    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round) => episodes[^1].Interventions.Count switch
    {
        0 => FirstInterventions(episodes),
        1 => range.Low,
        _ => null,
    };

    public bool IsComplete(IReadOnlyList<Episode> episodes)
    {
        if (episodes.Count < PositiveReadings.Opening)
            return false;
        PositiveReadings read = Read(episodes);
        while (read.EveryoneMoved && bestBounds.Count < episodes.Count)
        {
            Episode next = episodes[bestBounds.Count];
            flawed |= read.Flaw(next) is not null;
            bestBounds.Add(Math.Min(bestBounds.LastOrDefault(double.PositiveInfinity), read.BoundOf(next)));
        }
        if (flawed || !read.EveryoneMoved || episodes.Count >= EpisodesAllowed)
            return true;
        return episodes.Count >= PositiveReadings.Opening + Patience
            && bestBounds[^(1 + Patience)] - bestBounds[^1] < Worthwhile * (1 - bestBounds[^1]);
    }

    private PositiveReadings Read(IReadOnlyList<Episode> episodes) =>
        readings ??= new([.. episodes.Take(2)], request.Target, request.Design);

    private double[] FirstInterventions(IReadOnlyList<Episode> episodes)
    {
        int episode = episodes.Count - 1;
        if (episode <= PositiveReadings.Full)
            return episode == 0 ? range.Low : range.High;
        PositiveReadings read = Read(episodes);
        if (episode == PositiveReadings.RandomHalf || !read.EveryoneMoved)
            return range.At(agent => request.Key.Below(2, episode, agent));
        if (episode == PositiveReadings.TowardsTarget)
        {
            (double[] gap, double share) = read.GapToTarget();
            return range.At(agent => Math.Max(0, 0.5 + (share * gap[agent] / read.FullMove[agent])));
        }
        Episode last = episodes[episode == PositiveReadings.Opening ? PositiveReadings.Full : episode - 1];
        double[] weights = CouplingEvidence.NextWeights(read.Move(last), read.SizeOfEcho(last));
        double scale = Enumerable.Range(0, weights.Length).Min(agent => read.FullMove[agent] / weights[agent]);
        double least = IsNoisy ? LeastNoisyMove : LeastMove;
        return range.At(
            agent => Math.Min(1, Math.Max(scale * weights[agent], least * read.Errors[agent]) / read.FullMove[agent]));
    }
}
