using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Regulator.Policies;

/// <summary>
/// Steers by a design while the world moves. For a new goal it asks for a design from the kept log, and with <c>adapt</c> it asks
/// for a new probe when play refutes the model. Wherever no new design is found, the old gains steer on.
/// </summary>
internal sealed class DesignedSteering
{
    private const string CannotNotice =
        "regulator.adapt has no effect on this design: only a certified model that predicts every round can be refuted. " +
        "Diagonal gains, random timing and undeclared noise give none.";

    private readonly RegulatorBrief brief;
    private readonly RandomKey probeKey;
    private readonly Reprober reprober;
    private ControllerDesign design;
    private IController controller;
    private ChangeDetector? detector;

    // The round that is to be answered next: its number in the log, and its actions.
    private long row;
    private double[] actions;

    public DesignedSteering(RegulatorBrief brief, RandomKey probeKey, ControllerDesign design, RegulatorMemory memory)
    {
        this.brief = brief;
        this.probeKey = probeKey;
        reprober = new(brief.Settings, probeKey);
        Notes = memory.Notes ?? new();
        Probe = memory.Probe;
        row = Notes.StartRow;
        actions = Notes.Start ?? [];

        // Since the checkpoint, the file of an unconfirmed design may have been replaced by its correction.
        this.design = Notes.Unconfirmed is { } unconfirmed
            ? Redesign.Make(Log, Settings, unconfirmed.Origin, unconfirmed.Start, progress: null, CancellationToken.None)
            : design;
        controller = this.design.Retargeted(Goal.Target, Goal.Budget).CreateController(memory.Controller);
        WatchForChanges();
    }

    public SteeringNotes Notes { get; private set; }

    /// <summary>The newest probe, if it may be needed again.</summary>
    public IReadOnlyList<Episode> Probe { get; private set; }

    private RegulatorSettings Settings => brief.Settings;

    // A target that was chosen stays in force until a new design brings another.
    private Goal Goal => Settings.EconomicGoal is null
        ? Settings.GoalAt(Notes.Round)
        : new(Notes.Round, design.Target, Settings.GoalAt(Notes.Round).Budget);

    private ProbeLog Log => new(brief.NamesOrIds(), Probe);

    private int ProbeRounds => Probe[0].Interventions.Count;

    public double[] SaveState() => controller.SaveState();

    /// <summary>Takes in a new round. Answers it, or asks for the phase in which it is to be answered.</summary>
    public Decision Decide(Observation seen)
    {
        Goal before = Goal;
        row = seen.Round;
        actions = seen.Actions;
        Notes = Notes with { Round = seen.SteerRound, Probe = seen.SteerRound == 0 ? new(0, row, null) : Notes.Probe };
        bool needsProbe = TestModel() && TryBeginProbe(ProbeAttempts.AfterRefutation(Notes));
        if (seen.IsLast)
            return Reported(new(null));

        bool needsDesign = Settings.NewGoalAt(Notes.Round) is null ? NeedsCorrection() || NeedsNewTarget() : TurnTo(Goal, before);
        if (needsDesign)
            return AskForDesign(Notes.Monitor is null ? null : detector?.ShiftErrors(Notes, actions));
        return needsProbe ? Reported(Decision.AskFor(RunPhase.ProbeAgain)) : Answer(seen.Phase);
    }

    /// <summary>Answers the round that was taken in last.</summary>
    public Decision Answer(RunPhase phase) => phase == RunPhase.ProbeAgain ? ProbeOn() : Steer();

    /// <summary>Makes the design that was asked for. The run goes on whether or not one is found.</summary>
    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        SteeringNotes asked = Notes;
        Redesign trial = Redesign.Try(Log, Settings, asked, progress, cancel);
        Notes = asked with
        {
            Start = null,
            StartShiftError = null,
            Unconfirmed = null,
            Attempt = 0,
            IsRefuted = asked.IsRefuted && !trial.LogIsSound,
        };
        if (trial is not { Design: { } made, LogIsSound: true })
            return new(null, null) { NeedsNewProbe = KeepGains(asked, trial.WhyNot) };
        Adopt(made, trial.Origin, asked);
        return new(made, null)
        {
            Origin = trial.Origin,
            Replaces = asked.Unconfirmed is not null,
            Chosen = ChosenTarget.Of(made, asked.Round),
        };
    }

    private Decision Reported(Decision decision) =>
        decision with { Claim = Notes.Claim, Findings = Notes.Findings, LaterProbes = Notes.LaterProbes };

    private Decision Steer()
    {
        double[] issued = controller.Intervene(actions);
        if (detector is not null && Notes.Monitor is not null)
        {
            issued = detector.Dithered(Notes, issued);
            Notes = detector.Remember(Notes, actions, issued);
        }
        return Reported(new(issued));
    }

    // True if the round refutes the model in a way that a new probe may mend. One would break a noise bound just as play does.
    private bool TestModel()
    {
        if (detector is null || Notes.Monitor is null)
            return false;
        Notes = detector.TakeIn(Notes, actions, controller.SaveState);
        return Notes.IsRefuted && Settings.Adapt && !Notes.Findings[^1].BeyondNoiseBound;
    }

    // True if the kept log can give the goal a design of its own.
    private bool TurnTo(Goal goal, Goal before)
    {
        // Moving the summed errors with the target makes this very round's interventions answer it.
        double[] state = controller.SaveState();
        double[] target = goal.Target;
        double[] former = before.Target;
        for (int agent = 0; agent < target.Length; agent++)
            state[agent] += target[agent] - former[agent];
        controller = design.Retargeted(target, goal.Budget).CreateController(state);
        reprober.DropPlan();
        Notes = Notes with { Unconfirmed = null, Claim = Notes.Claim with { KeptGains = true, Since = Notes.Round } };
        return Probe.Count > 0 && !Notes.IsRefuted;
    }

    // A shift in d that comes with a new goal shows only in the next actions, after any delay, or once the agent has left its
    // bound. The design that was made for the goal then has the wrong u*, and is replaced.
    private bool NeedsCorrection()
    {
        if (Notes.Unconfirmed is null)
            return false;
        if (Notes.Monitor?.MeasuredAt == Notes.Round)
            return true;

        // What shows any later may have happened after the goal, and is no fault of its design.
        bool mayYetShow = Notes.Round <= Notes.Unconfirmed.Origin.FromRound + design.Timing.ObservationDelay.Min;
        if (Notes.Monitor is null || !(mayYetShow || detector?.HasUnmeasured(Notes, actions) == true))
            Notes = Notes with { Unconfirmed = null };
        return false;
    }

    // A changed link or slope looks like a shift in d at first, so the choice waits until the shift has stood its test.
    private bool NeedsNewTarget()
    {
        if (Settings.EconomicGoal is null || Notes.Monitor is null || detector?.HasConfirmedShift(Notes) != true)
            return false;
        Notes = Notes with { Unconfirmed = null };
        return true;
    }

    private Decision AskForDesign(double[]? shiftError)
    {
        Notes = Notes with { Start = actions, StartRow = row, StartShiftError = shiftError };
        return Reported(Decision.AskFor(RunPhase.Redesign));
    }

    private bool TryBeginProbe(int attempt)
    {
        if (attempt > ProbeAttempts.Most)
        {
            Notes = ProbeAttempts.GivenUp(Notes);
            return false;
        }
        Probe = [new([], [])];
        reprober.DropPlan();
        Notes = ProbeAttempts.Begun(Notes, attempt, row);
        return true;
    }

    private Decision ProbeOn()
    {
        ProbeStep step = reprober.Next(Probe[0], actions, row, Goal, design.Timing);
        if (step.WhyAbandoned is { } reason)
        {
            Notes = ProbeAttempts.Abandoned(Notes, ProbeRounds, reason);
            return Reported(Decision.AskFor(RunPhase.Steer));
        }
        Probe = [step.Log];
        Notes = ProbeAttempts.Listed(Notes, ProbeRounds, ProbeOutcome.Unfinished);
        if (step.Interventions is not null)
            return Reported(new(step.Interventions) { Progress = reprober.Progress(ProbeRounds) });
        Notes = Notes with { Probe = Notes.Probe with { EndRow = row } };
        return AskForDesign(shiftError: null);
    }

    // True if another probe is begun, because an event has spoiled this one.
    private bool KeepGains(SteeringNotes asked, string? whyNot)
    {
        bool wasSpoiled = asked.Attempt > 0 && Notes.IsRefuted;
        string? hopeless = wasSpoiled ? reprober.WhyHopeless(Probe[0], design.Timing) : null;
        whyNot = hopeless ?? whyNot;
        Notes = Handover.Failed(Notes, whyNot);
        if (Settings.EconomicGoal is not null && !wasSpoiled)
            Notes = Handover.KeptTarget(Notes, whyNot);
        if (asked.Attempt > 0)
            Notes = ProbeAttempts.Listed(Notes, ProbeRounds, ProbeOutcome.Failed, whyNot);
        if (hopeless is null)
            return wasSpoiled && TryBeginProbe(asked.Attempt + 1);
        Notes = ProbeAttempts.GivenUp(Notes);
        return false;
    }

    private void Adopt(ControllerDesign made, DesignOrigin origin, SteeringNotes asked)
    {
        bool followsProbe = asked.Attempt > 0;
        bool corrects = asked.Unconfirmed is not null;
        bool mayMissShift = corrects ? detector?.HasUnmeasured(Notes, actions) == true : !followsProbe;
        if (followsProbe)
            Notes = ProbeAttempts.Listed(Notes, ProbeRounds, ProbeOutcome.Designed) with { LastAttempt = asked.Attempt };

        design = made;
        controller = made.CreateController();
        Notes = Handover.To(made, origin, Notes, corrects);
        WatchForChanges();
        if (mayMissShift && detector is not null)
            Notes = Notes with { Unconfirmed = new(origin, actions) };
    }

    private void WatchForChanges()
    {
        if (Notes.Monitor is null)
            return;
        IReadOnlyList<PlayFeature> timing = ExpectedTiming.Of(Settings.Design.Timing, design.Timing);
        ProbeLog log = DesignOrigin.Shifted(Log, Notes.DesignShift, Notes.DesignShiftError);
        detector = Settings.Every == 1 && Prediction.Of(design, log, timing, Settings.Probe) is { } prediction
            ? new(new(prediction, Settings.Design), brief, probeKey.Derive("wiggle"))
            : null;
        if (detector is not null)
            return;

        // Rounds that go by untested must not be taken for the latest ones if a later design is watched again.
        Notes = Notes with { Monitor = new() };
        if (Settings.Adapt)
            Notes = Notes with { Claim = Notes.Claim with { Remark = CannotNotice } };
    }
}
