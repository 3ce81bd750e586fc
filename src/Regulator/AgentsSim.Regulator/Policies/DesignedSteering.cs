namespace AgentsSim.Regulator.Policies;

/// <summary>
/// Steers by a design while the world moves. A new goal gets a design of its own from the kept log, and with <c>adapt</c> a
/// refuted model gets a new probe. Wherever no new design is found, the old gains steer on.
/// </summary>
internal sealed class DesignedSteering
{
    // An event may spoil a probe, but a game that spoils this many in a row is not linear, or never at rest.
    private const int MostAttempts = 3;

    private const string CannotNotice =
        "regulator.adapt has no effect on this design: only a certified model that predicts every round can be refuted. " +
        "Diagonal gains, random timing and undeclared noise give none.";

    private const string NeverHeldStill =
        "No part of the probe fits one fixed game: the game keeps changing, or is noisy or not linear.";

    private const string GaveUp =
        "The regulator stopped probing, and steered on with the gains that it had, since further probes would only disturb " +
        "the agents. regulator.adapt helps only if the game holds still for much longer than a probe takes.";

    private readonly RegulatorBrief brief;
    private readonly RandomKey probeKey;
    private ControllerDesign design;
    private IController controller;
    private Noticing? noticing;
    private IProbePlan? plan;

    public DesignedSteering(RegulatorBrief brief, RandomKey probeKey, ControllerDesign design, RegulatorMemory memory)
    {
        this.brief = brief;
        this.probeKey = probeKey;
        Notes = memory.Notes ?? new();
        Probe = memory.Probe;

        // Since the checkpoint, the file of an unconfirmed design may have been replaced by its correction.
        this.design = Notes.Unconfirmed is { } unconfirmed
            ? DesignFor(unconfirmed.Origin, unconfirmed.Start, progress: null, CancellationToken.None)
            : design;
        controller = this.design.Retargeted(Goal.Target, Goal.Budget).CreateController(memory.Controller);
        Watch();
    }

    public SteeringNotes Notes { get; private set; }

    /// <summary>The newest probe, if it may be needed again.</summary>
    public IReadOnlyList<Episode> Probe { get; private set; }

    private RegulatorSettings Settings => brief.Settings;

    private Goal Goal => Settings.GoalAt(Notes.Round);

    private ProbeLog Log => new(brief.NamesOrIds(), Probe);

    public double[] SaveState() => controller.SaveState();

    public Decision Decide(Observation seen)
    {
        // A round that waited for a design is shown twice.
        if (seen.SteerRound > Notes.Round)
            TakeIn(seen);
        double[]? issued = null;
        if (!seen.IsLast && Notes.Start is null)
            issued = Notes.Attempt > 0 ? ProbeAgain(seen) : Steer(seen.Actions);
        return new(issued, IsDeferred: Notes.Start is not null)
        {
            Standing = Notes.Standing,
            Findings = Notes.Findings,
            LaterProbes = Notes.LaterProbes,
            Progress = Notes.Attempt > 0
                ? ProbeLength.Progress("Probing again", plan?.Outlook, Probe[0].Interventions.Count)
                : null,
        };
    }

    /// <summary>Answers a deferred decision. The run goes on whether or not a design is found.</summary>
    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        SteeringNotes asked = Notes;
        var origin = new DesignOrigin(asked.Round, asked.StartRow, asked.Probe.FirstRow, asked.Probe.EndRow, asked.Standing.Shift)
        {
            ShiftError = asked.StartShiftError,
        };
        Trial trial = Try(origin, asked.Start!, progress, cancel);
        Notes = asked with
        {
            Start = null,
            StartShiftError = null,
            Unconfirmed = null,
            Attempt = 0,
            IsRefuted = asked.IsRefuted && !trial.LogIsSound,
        };
        if (trial is not { Design: { } made, LogIsSound: true })
        {
            KeepGains(asked, trial.WhyNot);
            return new(null, null);
        }
        Adopt(made, origin, asked);
        return new(made, null) { Origin = origin, Replaces = asked.Unconfirmed is not null };
    }

    private ControllerDesign DesignFor(
        DesignOrigin origin, double[] start, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        Goal goal = Settings.GoalAt(origin.FromRound);
        DesignOptions options = Settings.Design with { Budget = goal.Budget, Start = start };
        ProbeLog log = DesignOrigin.Shifted(Log, origin.Shift, origin.ShiftError);
        return Designer.Design(log, goal.Target, options, progress, cancel);
    }

    private Trial Try(DesignOrigin origin, double[] start, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        try
        {
            ControllerDesign made = DesignFor(origin, start, progress, cancel);
            return new(made, made.WhyNotCertified, LogIsSound: made.SuggestedNoiseBound is null);
        }
        catch (DesignException refusal)
        {
            return new(null, refusal.Message, LogIsSound: refusal.Reason == DesignFailure.BudgetTooSmall);
        }
    }

    private void TakeIn(Observation seen)
    {
        Goal before = Goal;
        Notes = Notes with { Round = seen.SteerRound, Probe = seen.SteerRound == 0 ? new(0, seen.Round, null) : Notes.Probe };
        if (noticing is not null && Notes.Monitor is not null)
        {
            Notes = noticing.TakeIn(Notes, seen.Actions, controller.SaveState);

            // A new probe would break the noise bound as play does.
            if (Notes.IsRefuted && Settings.Adapt && !Notes.Findings[^1].BeyondNoiseBound)
                AnswerRefutation(seen.Round);
        }
        if (seen.IsLast)
            return;
        if (Settings.NewGoalAt(Notes.Round) is { } goal)
            TurnTo(goal, before, seen);
        else if (Notes.Unconfirmed is not null)
            ConfirmOrCorrect(seen);
    }

    private void TurnTo(Goal goal, Goal before, Observation seen)
    {
        // Moving the summed errors with the target makes this very round's interventions answer it.
        double[] state = controller.SaveState();
        for (int agent = 0; agent < goal.Target.Length; agent++)
            state[agent] += goal.Target[agent] - before.Target[agent];
        controller = design.Retargeted(goal.Target, goal.Budget).CreateController(state);
        plan = null;
        Notes = Notes with { Unconfirmed = null, Standing = Notes.Standing with { KeptGains = true, Since = Notes.Round } };
        if (Probe.Count > 0 && !Notes.IsRefuted)
            AskForDesign(seen);
    }

    // A shift in d that comes with a new goal shows only in the next actions, or once the agent has left its bound. The design
    // that was made for the goal then has the wrong u*, and is replaced.
    private void ConfirmOrCorrect(Observation seen)
    {
        if (Notes.Monitor?.MeasuredAt == Notes.Round)
            AskForDesign(seen);
        else if (Notes.Monitor is null || noticing?.HasUnmeasured(Notes, seen.Actions) != true)
            Notes = Notes with { Unconfirmed = null };
    }

    private void AskForDesign(Observation seen) => Notes = Notes with
    {
        Start = seen.Actions,
        StartRow = seen.Round,
        StartShiftError = Notes.Monitor is null ? null : noticing?.ShiftErrors(Notes, seen.Actions),
    };

    private double[] Steer(double[] actions)
    {
        double[] issued = controller.Intervene(actions);
        if (noticing is null || Notes.Monitor is null)
            return issued;
        issued = noticing.Wiggled(Notes, issued);
        Notes = noticing.Remember(Notes, actions, issued);
        return issued;
    }

    // A design that lasted for less than half as long as its probe took did no more good than a probe that failed.
    private void AnswerRefutation(long row)
    {
        bool wasShortLived = Notes.Standing is { ProbedFrom: { } from, ProbedUntil: { } until }
            && 2L * (Notes.Round - until) < until - from;
        ProbeOrGiveUp(wasShortLived ? Notes.LastAttempt + 1 : 1, row);
    }

    private void ProbeOrGiveUp(int attempt, long row)
    {
        if (attempt > MostAttempts)
        {
            GiveUp();
            return;
        }
        Probe = [new([], [])];
        plan = null;
        Notes = Notes with { Attempt = attempt, Probe = new(row, row, Notes.Round) };
    }

    private void GiveUp() => Notes = Notes with { Standing = Notes.Standing with { Remark = GaveUp } };

    // The round that ends the probe is the design's start, and no part of its log.
    private double[]? ProbeAgain(Observation seen)
    {
        DesignOptions options = Settings.Design with { Budget = Goal.Budget };
        plan ??= Designer.PlanProbe(Goal.Target, options, Settings.Probe with { Restarts = false, Guard = null }, probeKey.Value);
        Episode open = Probe[0] with { Actions = [.. Probe[0].Actions, seen.Actions] };
        if (open.Interventions.Count == SpoiledProbe.RoundsToTell(seen.Actions.Length) && IsHopeless(open))
            return Abandon(NeverHeldStill, seen);
        double[]? issued = plan.NextInterventions([open], seen.Round);
        if (issued is not null && ProbeLength.WhyEnded(plan.Outlook, open.Interventions.Count, Settings.Probe.Limit) is { } ended)
            return Abandon(ended, seen);
        if (issued is null)
            Notes = Notes with { Start = seen.Actions, StartRow = seen.Round, Probe = Notes.Probe with { EndRow = seen.Round } };
        else
            Probe = [open with { Interventions = [.. open.Interventions, issued] }];
        RecordProbe(ProbeOutcome.Unfinished);
        return issued;
    }

    private double[] Abandon(string reason, Observation seen)
    {
        Notes = Notes with { Attempt = 0 };
        RecordProbe(ProbeOutcome.Failed, reason);
        GiveUp();
        return Steer(seen.Actions);
    }

    private bool IsHopeless(Episode probe) => !design.Timing.HasDelay && SpoiledProbe.NeverHeldStill(probe, Settings.Design);

    private void RecordProbe(ProbeOutcome outcome, string? reason = null)
    {
        var probe = new LaterProbe(Notes.Probe.FromRound!.Value, Probe[0].Interventions.Count, outcome) { Reason = reason };
        bool isListed = Notes.LaterProbes is [.., var last] && last.FromRound == probe.FromRound;
        Notes = Notes with
        {
            LaterProbes = isListed ? Notes.LaterProbes.SetItem(Notes.LaterProbes.Count - 1, probe) : Notes.LaterProbes.Add(probe),
        };
    }

    private void KeepGains(SteeringNotes asked, string? whyNot)
    {
        bool wasSpoiled = asked.Attempt > 0 && Notes.IsRefuted;
        bool isHopeless = wasSpoiled && IsHopeless(Probe[0]);
        whyNot = isHopeless ? NeverHeldStill : whyNot;
        string doubt = $"In steering round {asked.Round} the regulator found no new design, and kept its gains. {whyNot}";
        Notes = Notes with { Standing = Notes.Standing with { Doubt = doubt } };
        if (asked.Attempt > 0)
            RecordProbe(ProbeOutcome.Failed, whyNot);
        if (isHopeless)
            GiveUp();
        else if (wasSpoiled)
            ProbeOrGiveUp(asked.Attempt + 1, asked.StartRow);
    }

    private void Adopt(ControllerDesign made, DesignOrigin origin, SteeringNotes asked)
    {
        bool followsProbe = asked.Attempt > 0;
        bool corrects = asked.Unconfirmed is not null;
        bool mayMissShift = corrects ? noticing?.HasUnmeasured(Notes, asked.Start!) == true : !followsProbe;
        if (followsProbe)
            RecordProbe(ProbeOutcome.Designed);

        design = made;
        controller = made.CreateController();
        Standing last = Notes.Standing;
        Notes = Notes with
        {
            DesignShift = origin.Shift,
            DesignShiftError = origin.ShiftError,
            LastAttempt = followsProbe ? asked.Attempt : Notes.LastAttempt,
            Monitor = Notes.Monitor is { } monitor ? ModelMonitor.Absorbed(monitor) : new(),
            Standing = new()
            {
                Design = last.Design + (corrects ? 0 : 1),
                Redesigns = last.Redesigns + (Notes.Probe.FromRound == last.ProbedFrom ? 0 : 1),
                ProbedFrom = Notes.Probe.FromRound,
                ProbedUntil = Notes.Probe.FromRound + (int)(Notes.Probe.EndRow - Notes.Probe.FirstRow),
                Since = Notes.Round,
                Doubt = DoubtOnTakingOver(made),
                Shift = last.Shift,
            },
        };
        Watch();
        if (mayMissShift && noticing is not null)
            Notes = Notes with { Unconfirmed = new(origin, asked.Start!) };
    }

    private string? DoubtOnTakingOver(ControllerDesign made)
    {
        bool isRegional = made.Method != DesignMethod.Diagonal && (made.Budget is not null || made.Bounds is not null);
        if (!made.Certified || !isRegional)
            return null;
        if (made.MaxDelay > 0)
            return "Under delays the region is certified only for a start from rest, and play was under way.";
        return made.StartCertified
            ? null
            : $"In steering round {Notes.Round}, play stood outside the new design's certified region.";
    }

    private void Watch()
    {
        if (Notes.Monitor is null)
            return;
        IReadOnlyList<PlayFeature> timing = ExpectedTiming.Of(Settings.Design.Timing, design.Timing);
        ProbeLog log = DesignOrigin.Shifted(Log, Notes.DesignShift, Notes.DesignShiftError);
        noticing = Prediction.Of(design, log, timing, Settings.Probe) is { } prediction
            ? new(new(prediction, Settings.Design), brief, probeKey.Derive("wiggle"))
            : null;
        if (noticing is not null)
            return;

        // Rounds that go by untested must not be taken for the latest ones if a later design is watched again.
        Notes = Notes with { Monitor = new() };
        if (Settings.Adapt)
            Notes = Notes with { Standing = Notes.Standing with { Remark = CannotNotice } };
    }

    // A log is sound if it fits one game, whatever became of the design.
    private sealed record Trial(ControllerDesign? Design, string? WhyNot, bool LogIsSound);
}
