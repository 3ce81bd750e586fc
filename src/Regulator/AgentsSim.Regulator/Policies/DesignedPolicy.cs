using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Regulator.Policies;

/// <summary>The paper's regulator: it probes, designs from its log, and steers by the design.</summary>
internal sealed class DesignedPolicy(
    RegulatorBrief brief, RandomKey probeKey, RegulatorMemory? memory = null, ControllerDesign? design = null) : IPolicy
{
    private readonly RegulatorSettings settings = brief.Settings;
    private readonly List<Episode> episodes = [.. design is null ? memory?.Probe.Select(Copy) ?? [] : []];
    private DesignedSteering? steering = design is null ? null : new(brief, probeKey, design, memory!);
    private readonly bool isProbeUnlimited = memory?.IsProbeUnlimited ?? false;
    private IProbePlan? plan;
    private long played = memory?.Probe.Sum(episode => (long)episode.Interventions.Count) ?? 0;
    private string? whyEnded;
    private SelfTuningPolicy? selfTuning;

    /// <summary>If given, the self-tuning law takes over where method auto can certify no design.</summary>
    public SelfTuningSettings? Fallback { get; init; }

    /// <summary>If given, the probe's finished episodes are read back from here when they are needed.</summary>
    public IRoundArchive? Archive { get; init; }

    public IReadOnlyList<Episode> Probe => steering?.Probe ?? [.. episodes.Select(Copy)];

    public SteeringNotes? Notes => steering?.Notes;

    private DesignOptions FirstOptions => settings.Design with { Fallback = Fallback };

    public double[]? SaveState() => selfTuning?.SaveState() ?? steering?.SaveState();

    public Decision Decide(Observation seen)
    {
        if (seen.Phase != RunPhase.Probe)
            return selfTuning?.Decide(seen) ?? steering!.Decide(seen);
        if (episodes is not [.., var last] || last.Actions.Count > last.Interventions.Count)
            BeginEpisode(seen.Round);

        // Episodes begin alike, and one array for all their starts spares a quarter of a large probe's memory.
        bool startsAgain = episodes is [{ Actions: [var start, ..] }, .., { Actions: [] }] && start.SequenceEqual(seen.Actions);
        ((List<double[]>)episodes[^1].Actions).Add(startsAgain ? episodes[0].Actions[0] : seen.Actions);
        if (seen.IsLast)
            return new(null);
        plan ??= PlanProbe();
        double[]? interventions = NextWithinLimit(plan, seen.Round);
        if (interventions is not null)
        {
            ((List<double[]>)episodes[^1].Interventions).Add(interventions);
            played++;
        }
        Decision decision = interventions is null ? EndOfEpisode(plan) : new(interventions);
        return decision with { Progress = ProbeLength.Progress("Probing", plan.Outlook, played) };
    }

    public Decision Answer(RunPhase phase) => steering!.Answer(phase);

    /// <summary>Once the probe is over: null unless it was its limit that ended it.</summary>
    public string? WhyProbeFellShort()
    {
        // A run that was resumed after its probe has not seen how that ended.
        if (plan is null && !isProbeUnlimited)
            _ = NextWithinLimit(PlanProbe(), round: 0);
        return whyEnded;
    }

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        if (steering is not null)
            return steering.Design(progress, cancel);
        if (WhyProbeFellShort() is { } shortfall)
        {
            ControllerDesign? law = Designer.AfterEndedProbe(settings.Target, FirstOptions, shortfall);
            return law is null ? new(null, shortfall) : TurnTo(law);
        }
        var log = new ProbeLog(brief.NamesOrIds(), (plan ?? PlanProbe()).Named(Probe));
        plan = null;
        try
        {
            ControllerDesign made = ProbeDesign.Of(log, settings with { Design = FirstOptions }, progress, cancel);
            if (made.SelfTuning is not null)
                return TurnTo(made);
            steering = new(brief, probeKey, made, new(Kept(made), null, []));
            DesignResult result = ProbeDesign.WithChosen(new(made, null), ChosenTarget.Of(made, 0), episodes, settings.Probe);
            episodes.Clear();
            return result;
        }
        catch (DesignException refusal)
        {
            return new(null, ProbeDesign.Runaway(episodes, settings) ?? refusal.Message + Advice(refusal, settings.Probe));
        }
    }

    private DesignResult TurnTo(ControllerDesign law)
    {
        selfTuning = new(settings, law.SelfTuning!.Tolerance, memory: null);
        episodes.Clear();
        return new(law, null);
    }

    private void BeginEpisode(long round)
    {
        // The first episode stays in memory, since the later ones share arrays with it.
        if (Archive is not null && episodes is [_, .., var finished])
            episodes[^1] = ProbeRows.Archived(finished, round - finished.Actions.Count, Archive);
        episodes.Add(Copy(new([], [])));
    }

    // Without restarts the episode goes on, so its last round waits for the design.
    private Decision EndOfEpisode(IProbePlan planned) => settings.Probe.Restarts
        ? new(null, ProbeIsComplete: whyEnded is not null || planned.IsComplete(episodes))
        : Decision.AskFor(RunPhase.Design);

    private IProbePlan PlanProbe() => Designer.PlanProbe(settings.Target, FirstOptions, settings.Probe, probeKey.Value);

    private double[]? NextWithinLimit(IProbePlan planned, long round)
    {
        double[]? wanted = planned.NextInterventions(episodes, round);
        if (wanted is not null && !isProbeUnlimited)
            whyEnded = ProbeLength.WhyEnded(planned.Outlook, played, settings.Probe.Limit);
        return whyEnded is null ? wanted : null;
    }

    // An archived episode no longer grows, and a copy would bring all of it into memory.
    private static Episode Copy(Episode episode) => episode.Actions is ProbeRows
        ? episode
        : episode with { Actions = episode.Actions.ToList(), Interventions = episode.Interventions.ToList() };

    // A new goal is designed for from the log, except by diagonal gains, which suit any. Under noise, the log bounds predictions.
    // A target is always chosen again from the log.
    private IReadOnlyList<Episode> Kept(ControllerDesign made)
    {
        bool mayRedesign = settings is not { Goals: [], GoalsMayBeAdded: false } || made.NoiseBound > 0;
        if (settings.EconomicGoal is null && (made.Method == DesignMethod.Diagonal || !mayRedesign))
            return [];
        return settings.Probe.Restarts ? Probe : [episodes[^1] with { Actions = [.. episodes[^1].Actions.SkipLast(1)] }];
    }

    // Names the setting that mends a probe that fell short.
    private string Advice(DesignException refusal, ProbeSettings probe)
    {
        if (refusal.Reason is not (DesignFailure.TooLittleData or DesignFailure.UnexcitingData))
            return "";
        if (!probe.Restarts && probe.Guard is not null && episodes[0].Actions[^1].Any(action => Math.Abs(action) > probe.Guard))
            return " Raise regulator.probe.guard, or leave it out: without restarts, it ended the whole probe.";
        if (probe.Low == probe.High)
            return " Widen regulator.probe.range: it holds one value.";
        if (probe.Guard is { } guard && episodes.Count > 1 && episodes.All(episode => episode.Interventions.Count < 3))
            return $" Raise regulator.probe.guard, or leave it out: at {guard:G6} it ended every episode at once.";
        if (probe.Guard is not null && refusal.Reason == DesignFailure.UnexcitingData)
            return " Leave regulator.probe.guard out, and one that fits is chosen.";
        return probe.Rounds is null ? "" : " Raise regulator.probe.rounds, or leave it out, and a length that fits is chosen.";
    }
}
