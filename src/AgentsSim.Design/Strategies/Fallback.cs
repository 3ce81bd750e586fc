namespace AgentsSim.Design.Strategies;

/// <summary>
/// What comes after <see cref="StrategyTable"/> beyond the paper's timing or size: the self-tuning law takes the place of gains
/// that prove nothing, and of a refusal for want of data. It cannot hold an unstable game, so there the table's answer stands.
/// </summary>
internal sealed class Fallback
{
    // A probe is ended at ten times this, so a game that runs away has passed it.
    private const double RunawayOverScale = 1e5;

    private const int RoundsOfFreePlay = 200;

    private readonly Situation situation;
    private readonly SelfTuningSettings settings;

    private Fallback(Situation situation, SelfTuningSettings settings)
    {
        this.situation = situation;
        this.settings = settings;
    }

    /// <summary>No row has a probe that could lead to a certificate, so none is played.</summary>
    public bool NeedsNoProbe => (Uncovered is not null && situation.IsProbeDisturbed)
        || new DesignPlan(situation).Rows.All(row => row.Fit == FitKind.Estimates || row.Probe(situation) is null);

    // The part of the timing that no certificate covers, whatever the log shows.
    private string? Uncovered => situation.Options.Timing switch
    {
        { FreeClocks: true } => "in free mode",
        { Burst: > 0 } => "under loss in bursts",
        { LongTails: true } => "under delays from a distribution without a bound",
        { SkipsRounds: true } => "for a regulator that skips rounds",
        _ => null,
    };

    /// <summary>Null unless it was asked for, and method auto has to look beyond the paper's design.</summary>
    public static Fallback? In(Situation situation) =>
        situation is { ChoosesByTiming: true, TriesDiagonal: true, Options.Fallback: { } settings }
            ? new(situation, settings)
            : null;

    /// <exception cref="DesignException">The budget cannot hold the target, or the game looks unstable.</exception>
    public ControllerDesign After(Func<ControllerDesign> table, DesignRequest request)
    {
        if (request.Log.Rounds == 0 && NeedsNoProbe)
            return Chosen(request.Target, WhyNothingIsCertified()) with { Start = request.Start };
        try
        {
            ControllerDesign design = table();
            if ((design.Certified && Uncovered is null) || LooksUnstable(design) || RanAway(request))
                return design;
            ControllerDesign tuning = Uncovered is not null
                ? Chosen(request.Target, WhyNothingIsCertified())
                : Because(request.Target, design.WhyNotCertified!);
            return tuning with
            {
                Start = request.Start,
                Residual = design.Residual,
                SuggestedNoiseBound = design.SuggestedNoiseBound,
            };
        }
        catch (DesignException refusal) when (IsForWantOfData(refusal) && !RanAway(request))
        {
            return Because(request.Target, refusal.Message) with { Start = request.Start };
        }
    }

    /// <summary>The law, with the sentences that say why there is no certified design.</summary>
    public ControllerDesign Because(double[] target, string obstacle) =>
        Chosen(target, $"it could certify no design. {obstacle.TrimEnd('.')}");

    private ControllerDesign Chosen(double[] target, string why) => SelfTuningLaw.Design(target, situation.Options, settings) with
    {
        Choice = $"the self-tuning law, since {why}",
        TimingBounds = situation.Options.Timing,
    };

    private string WhyNothingIsCertified() => Uncovered is { } timing
        ? $"no design is certified {timing}"
        : $"no probe under this timing can certify a design for {Wording.Count(situation.Agents, "agent")}";

    private static bool IsForWantOfData(DesignException refusal) =>
        refusal.Reason is DesignFailure.TooLittleData or DesignFailure.UnexcitingData;

    private bool RanAway(DesignRequest request)
    {
        int firstAnswers = 2 + situation.Options.Timing!.LoopDelay;
        double scale = Math.Max(1, Spans.Largest(request.Target));
        return request.Log.Episodes.Any(episode => episode.Actions.Count > firstAnswers
            && Spans.Largest(episode.Actions[^1])
                > RunawayOverScale * Math.Max(scale, episode.Actions.Take(firstAnswers).Max(round => Spans.Largest(round))));
    }

    private static bool LooksUnstable(ControllerDesign design) =>
        design.HoldsUnstableGame || (design.Model is { } model && GrowsWhenLeftAlone(model.ActionLags));

    // Power iteration on the fitted game. Only its second half counts, since a stable game may grow at first.
    private static bool GrowsWhenLeftAlone(Matrix<double>[] lags)
    {
        var key = RandomKey.FromSeed(0, "free play");
        int agents = lags[0].RowCount;
        List<Vector<double>> recent =
            [.. lags.Select((_, lag) => Vector<double>.Build.Dense(agents, n => key.Unit(lag, n) - 0.3))];
        double growth = 0;
        for (int round = 0; round < RoundsOfFreePlay; round++)
        {
            Vector<double> next = lags.Zip(recent, (matrix, actions) => matrix * actions).Aggregate((sum, term) => sum + term);
            recent = [next, .. recent.SkipLast(1)];
            double size = recent.Max(actions => actions.InfinityNorm());
            if (size == 0)
                return false;
            recent = recent.ConvertAll(actions => actions / size);
            if (2 * round >= RoundsOfFreePlay)
                growth += Math.Log(size);
        }
        return growth >= 0;
    }
}
