namespace AgentsSim.Regulator.Policies;

/// <summary>
/// Steers by a design while the world moves. A new goal gets a design of its own from the kept log, and with <c>adapt</c> a
/// refuted model gets a new probe. Wherever no new design is found, the old gains steer on.
/// </summary>
internal sealed class DesignedSteering
{
    // An event may spoil a probe, but a game that spoils this many is not linear, or never at rest.
    private const int MostAttempts = 3;

    private const string CannotNotice =
        "regulator.adapt has no effect on this design: only a certified model that predicts every round can be refuted. " +
        "Diagonal gains, random timing and undeclared noise give none.";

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
        this.design = design;
        (Notes, Probe) = (memory.Notes ?? new(), memory.Probe);
        controller = design.Retargeted(Goal.Target, Goal.Budget).CreateController(memory.Controller);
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
        double[]? issued = seen.IsLast || Notes.Start is not null ? null
            : Notes.Attempt > 0 ? ProbeAgain(seen) : Steer(seen.Actions);
        return new(issued, IsDeferred: Notes.Start is not null) { Standing = Notes.Standing, Findings = Notes.Findings };
    }

    /// <summary>Answers a deferred decision. The run goes on whether or not a design is found.</summary>
    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        SteeringNotes asked = Notes;
        var origin = new DesignOrigin(
            asked.Round, asked.StartRow, asked.Probe.FirstRow, asked.Probe.EndRow, asked.Standing.Shift);
        DesignOptions options = Settings.Design with { Budget = Goal.Budget, Start = asked.Start };
        (ControllerDesign? made, string? whyNot, bool logIsSound) = (null, null, false);
        try
        {
            made = Designer.Design(DesignOrigin.Shifted(Log, origin.Shift), Goal.Target, options, progress, cancel);
            (whyNot, logIsSound) = (made.WhyNotCertified, made.SuggestedNoiseBound is null);
        }
        catch (DesignException refusal)
        {
            (whyNot, logIsSound) = (refusal.Message, refusal.Reason == DesignFailure.BudgetTooSmall);
        }

        Notes = asked with { Start = null, Attempt = 0, IsRefuted = asked.IsRefuted && !logIsSound };
        if (made is not null && logIsSound)
        {
            Adopt(made);
            return new(made, null) { Origin = origin };
        }
        string doubt = $"In steering round {asked.Round} the regulator found no new design, and kept its gains. {whyNot}";
        Notes = Notes with { Standing = Notes.Standing with { Doubt = doubt } };
        if (Notes.IsRefuted && asked.Attempt < MostAttempts)
            BeginProbe(asked.Attempt + 1, asked.StartRow);
        return new(null, null);
    }

    private void TakeIn(Observation seen)
    {
        Goal before = Goal;
        Notes = Notes with { Round = seen.SteerRound, Probe = seen.SteerRound == 0 ? new(0, seen.Round, null) : Notes.Probe };
        if (noticing is not null && Notes.Monitor is not null)
        {
            Notes = noticing.TakeIn(Notes, seen.Actions, controller.SaveState);
            if (Notes.IsRefuted && Settings.Adapt)
                BeginProbe(attempt: 1, seen.Round);
        }
        if (Settings.NewGoalAt(Notes.Round) is not { } goal || seen.IsLast)
            return;

        // Moving the summed errors with the target makes this very round's interventions answer it.
        double[] state = controller.SaveState();
        for (int agent = 0; agent < goal.Target.Length; agent++)
            state[agent] += goal.Target[agent] - before.Target[agent];
        (controller, plan) = (design.Retargeted(goal.Target, goal.Budget).CreateController(state), null);
        Notes = Notes with { Standing = Notes.Standing with { KeptGains = true, Since = Notes.Round } };
        if (Probe.Count > 0 && !Notes.IsRefuted)
            Notes = Notes with { Start = seen.Actions, StartRow = seen.Round };
    }

    private double[] Steer(double[] actions)
    {
        double[] issued = controller.Intervene(actions);
        if (noticing is null || Notes.Monitor is null)
            return issued;
        issued = noticing.Wiggled(Notes, issued);
        Notes = noticing.Remember(Notes, actions, issued);
        return issued;
    }

    private void BeginProbe(int attempt, long row)
    {
        (Probe, plan) = ([new([], [])], null);
        Notes = Notes with { Attempt = attempt, Probe = new(row, row, Notes.Round) };
    }

    // The round that ends the probe is the design's start, and no part of its log.
    private double[]? ProbeAgain(Observation seen)
    {
        DesignOptions options = Settings.Design with { Budget = Goal.Budget };
        plan ??= Designer.PlanProbe(Goal.Target, options, Settings.Probe with { Restarts = false, Guard = null }, probeKey.Value);
        Episode open = Probe[0] with { Actions = [.. Probe[0].Actions, seen.Actions] };
        double[]? issued = plan.NextInterventions([open], seen.Round);
        if (issued is null)
            Notes = Notes with { Start = seen.Actions, StartRow = seen.Round, Probe = Notes.Probe with { EndRow = seen.Round } };
        else
            Probe = [open with { Interventions = [.. open.Interventions, issued] }];
        return issued;
    }

    private void Adopt(ControllerDesign made)
    {
        Standing last = Notes.Standing;
        bool isRegional = made.Method != DesignMethod.Diagonal && (made.Budget is not null || made.Bounds is not null);
        string? doubt = !made.Certified || !isRegional ? null
            : made.MaxDelay > 0 ? "Under delays the region is certified only for a start from rest, and play was under way."
            : !made.StartCertified ? $"In steering round {Notes.Round}, play stood outside the new design's certified region."
            : null;
        (design, controller) = (made, made.CreateController());
        Notes = Notes with
        {
            DesignShift = last.Shift,
            Monitor = new(),
            Standing = new()
            {
                Design = last.Design + 1,
                Redesigns = last.Redesigns + (Notes.Probe.FromRound == last.ProbedFrom ? 0 : 1),
                ProbedFrom = Notes.Probe.FromRound,
                ProbedUntil = Notes.Probe.FromRound + (int)(Notes.Probe.EndRow - Notes.Probe.FirstRow),
                Since = Notes.Round,
                Doubt = doubt,
                Shift = last.Shift,
            },
        };
        Watch();
    }

    private void Watch()
    {
        if (Notes.Monitor is null)
            return;
        IReadOnlyList<PlayFeature> timing = ExpectedTiming.Of(Settings.Design.Timing, design.Timing);
        noticing = Prediction.Of(design, DesignOrigin.Shifted(Log, Notes.DesignShift), timing) is { } prediction
            ? new(new(prediction, Settings.Design), brief, probeKey.Derive("wiggle"))
            : null;
        if (noticing is null && Settings.Adapt)
            Notes = Notes with { Standing = Notes.Standing with { Remark = CannotNotice } };
    }
}
