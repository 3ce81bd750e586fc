using System.Diagnostics;
using AgentsSim.Design.Goals;

namespace AgentsSim.Design;

/// <summary>Designs and checks PI controllers for network games, from logged play alone. Thread-safe.</summary>
public static class Designer
{
    /// <summary>
    /// Finds gains that steer the logged agents to a target, and checks them on the log. Gains that fail the check are
    /// returned too: look at <see cref="ControllerDesign.Certified"/>. The result does not depend on the number of threads.
    /// </summary>
    /// <param name="log">Rounds of play under varied interventions; see <see cref="RecommendedRounds"/>.</param>
    /// <param name="target">The action that each agent should end at.</param>
    /// <param name="options">The budget, the decay rate and the method.</param>
    /// <param name="progress">Told of each phase, on the calling thread.</param>
    /// <param name="cancel">Stops the design.</param>
    /// <exception cref="DesignException">There is no design: the log is too short, say, or the budget too small.</exception>
    /// <exception cref="InputException">An argument is malformed, or the game is too large for the method.</exception>
    public static ControllerDesign Design(
        ProbeLog log, double[] target, DesignOptions? options = null, IProgress<ProgressReport>? progress = null,
        CancellationToken cancel = default)
    {
        long began = Stopwatch.GetTimestamp();
        DesignRequest request = DesignRequest.Of(log, target, options ?? new(), progress, cancel);
        var plan = DesignPlan.For(request.Agents, request.Options);
        plan.RequireFeasibleSize();
        ControllerDesign FromTable() =>
            FastestDecay.From(Misreading.Of(request)?.Design(request, plan) ?? plan.Design(request), plan, request);
        ControllerDesign design = Fallback.In(new(request.Agents, request.Options))?.After(FromTable, request) ?? FromTable();
        if (design.SelfTuning is not null)
            return design with { Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds };
        design = design with
        {
            Taxes = request.Options.Taxes,
            Warnings = [.. design.Warnings, .. Cautions.Of(request, design), .. SparseMethod.Unused(request, design)],
        };
        design = Appraisal.AddTo(design, request);
        return design with { Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds };
    }

    /// <summary>
    /// Fits the whole game to a log, chooses the target that is best for a goal in it, and designs for that target as
    /// <see cref="Design"/> does. <see cref="ControllerDesign.Goal"/> says what the target achieves, and which limits bind.
    /// </summary>
    /// <param name="log">Rounds of play under varied interventions.</param>
    /// <param name="goal">The aim, and the limits on totals.</param>
    /// <param name="options">The budget and the bounds limit the goal too.</param>
    /// <param name="progress">Told of each phase, on the calling thread.</param>
    /// <param name="cancel">Stops the design.</param>
    /// <exception cref="DesignException">The fit is too poor, or there is no provable optimum, or no design.</exception>
    /// <exception cref="InputException">An argument is malformed, or the game is too large.</exception>
    public static ControllerDesign DesignForGoal(
        ProbeLog log, EconomicGoal goal, DesignOptions? options = null, IProgress<ProgressReport>? progress = null,
        CancellationToken cancel = default)
    {
        long began = Stopwatch.GetTimestamp();
        options = (options ?? new()) with { NeedsWholeGame = true };
        double[] placeholder = TargetChoice.Placeholder(log.Names.Count, options.Bounds);
        DesignRequest request = DesignRequest.Of(log, placeholder, options, progress, cancel);
        GoalProblem.RequireWellFormed(goal, request.Agents);
        RequireFeasibleSize(request.Agents, request.Options);
        ControllerDesign design = GoalDesigner.Design(request, goal);
        return design with { Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds };
    }

    /// <summary>Refuses, before any probe, a goal that is malformed or whose game no probe would show whole.</summary>
    /// <exception cref="InputException">The message names the cause and the fix.</exception>
    public static void RequireFeasibleGoal(int agents, EconomicGoal goal, DesignOptions options)
    {
        GoalProblem.RequireWellFormed(goal, agents);
        if (new Situation(agents, options with { NeedsWholeGame = true }).CanFitWholeGame)
            return;
        throw new InputException(
            $"A goal needs a fit of the whole game, and no probe under this timing gives one for {agents} agents. " +
            "Probe in lock step with timing.during: steering, or give a target.");
    }

    /// <summary>
    /// The self-tuning law, which steers without a log. It is never certified. An agent whose target is NaN is left alone.
    /// </summary>
    /// <param name="target">The action that each agent should end at.</param>
    /// <param name="options">Of these it takes the budget, and whether interventions are taxes.</param>
    /// <param name="settings">Its step, if the usual one does not suit.</param>
    /// <exception cref="InputException">An argument is malformed.</exception>
    public static ControllerDesign SelfTuning(double[] target, DesignOptions? options = null, SelfTuningSettings? settings = null)
    {
        settings ??= new();
        options = (options ?? new()) with { Fallback = settings, Bounds = null };
        double[] numbers = Array.ConvertAll(target, each => double.IsNaN(each) ? 0 : each);
        DesignRequest request = DesignRequest.Of(new(new NumberedNames(target.Length), []), numbers, options, null, default);
        return SelfTuningLaw.Design(target, request.Options, settings with { Step = settings.Step?.ToArray() });
    }

    /// <summary>
    /// What <see cref="DesignOptions.Fallback"/> gives if the probe had to be ended, or null where it does not apply.
    /// </summary>
    /// <param name="target">The action that each agent should end at.</param>
    /// <param name="options">Those that the probe was planned with.</param>
    /// <param name="whyEnded">A sentence for the user, which goes into <see cref="ControllerDesign.Choice"/>.</param>
    public static ControllerDesign? AfterEndedProbe(double[] target, DesignOptions options, string whyEnded) =>
        Fallback.In(new(target.Length, options))?.Because(target, whyEnded);

    /// <summary>Checks everything that a design claims against a log, trusting nothing that the design says of the log.</summary>
    /// <exception cref="InputException">The log is malformed.</exception>
    public static Verdict Verify(
        ControllerDesign design, ProbeLog log, IProgress<ProgressReport>? progress = null, CancellationToken cancel = default)
    {
        if (!design.Certified || design.Certificate is null)
            return Verdict.Fails(design.WhyNotCertified ?? "The design is marked as not certified.");
        if (OtherSize(design, log) is { } mismatch)
            return mismatch;
        if (design.Decay is not (> 0 and <= 1))
            return Verdict.Fails($"A decay of {design.Decay} proves no convergence: it must be above 0 and at most 1.");
        if (design.ForeignFields is [_, ..] foreign)
            return Verdict.Fails($"The design states {string.Join(", ", foreign)}, which its kind of certificate does not have.");
        try
        {
            DesignRequest whole = RequestBehind(design, log, progress, cancel);
            DesignRequest request = whole.From(design.FirstEpisode);
            Verdict proof = design.Certificate.Verify(design, request);
            return proof.Holds ? Verdict.Of(StatedAppraisal.Flaw(design, request) ?? GoalDesigner.Flaw(design, whole)) : proof;
        }
        catch (DesignException obstacle)
        {
            return Verdict.Fails(obstacle.Message);
        }
    }

    /// <summary>
    /// Checks only that a design's target is the best for its goal, in the game that the log gives. <see cref="Verify"/> does so
    /// too, but this needs no certificate.
    /// </summary>
    /// <exception cref="InputException">The log is malformed.</exception>
    public static Verdict VerifyGoal(
        ControllerDesign design, ProbeLog log, IProgress<ProgressReport>? progress = null, CancellationToken cancel = default)
    {
        if (design.Goal is null)
            return Verdict.Fails("The design has no goal: its target was given.");
        if (OtherSize(design, log) is { } mismatch)
            return mismatch;
        try
        {
            // The choice of a target does not depend on the decay, which only a certificate has to state.
            DesignRequest request = RequestBehind(design with { Decay = 1 }, log, progress, cancel);
            return Verdict.Of(GoalDesigner.Flaw(design, request));
        }
        catch (DesignException obstacle)
        {
            return Verdict.Fails(obstacle.Message);
        }
    }

    /// <summary>A number of probing rounds that suffices, with room for rounds lost between episodes.</summary>
    public static int RecommendedRounds(int agents, DesignOptions? options = null) =>
        DesignPlan.For(agents, options ?? new()).RecommendedRounds;

    /// <summary>
    /// The probe that the method needs. The same <paramref name="seed"/> gives the same interventions. For
    /// <see cref="DesignForGoal"/>, give NaN for every target: the probe then shows the whole game.
    /// </summary>
    /// <exception cref="InputException">The method needs restarts, and there are none.</exception>
    public static IProbePlan PlanProbe(double[] target, DesignOptions options, ProbeSettings probe, ulong seed)
    {
        if (target.Length > 0 && Array.TrueForAll(target, double.IsNaN))
        {
            target = TargetChoice.Placeholder(target.Length, options.Bounds);
            options = options with { NeedsWholeGame = true };
        }
        var request = new ProbeRequest(target, options, probe, new(seed));
        if (Fallback.In(new(target.Length, options)) is { NeedsNoProbe: true })
            return new NoProbe();
        if (probe.Restarts)
            return new DesignPlan(new(target.Length, options) { HasAskedLength = probe.Rounds is not null }).Probe(request);
        if (options.Method == DesignMethod.Diagonal)
        {
            throw new InputException(
                "Method diagonal probes in several episodes, so it needs restarts. " +
                "Set regulator.probe.restarts to true, or regulator.design.method to auto.");
        }
        return new StagedProbe([new(ProbeKind.Random, new RandomProbe(request), Serves: _ => true)]);
    }

    /// <summary>Whether a design with these options has a use for <see cref="DesignOptions.Timing"/>.</summary>
    public static bool UsesTiming(DesignOptions options) => Situation.UsesTiming(options);

    /// <summary>Refuses at once what <see cref="Design"/> would refuse for its size, before any log is gathered.</summary>
    /// <exception cref="InputException">The game is too large. The message names the cost and the method to use.</exception>
    public static void RequireFeasibleSize(int agents, DesignOptions options) =>
        DesignPlan.For(agents, options).RequireFeasibleSize();

    private static Verdict? OtherSize(ControllerDesign design, ProbeLog log) => design.Agents == log.Names.Count
        ? null
        : Verdict.Fails($"The design is for {Wording.Count(design.Agents, "agent")}, but the log has {log.Names.Count}.");

    private static DesignRequest RequestBehind(
        ControllerDesign design, ProbeLog log, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        var options = new DesignOptions
        {
            Budget = design.Budget,
            Decay = design.Decay,
            Method = design.Method,
            NoiseBound = design.NoiseBound,
            MaxDelay = design.MaxDelay,
            Start = design.Start,
            Timing = design.TimingBounds,
            Bounds = design.Bounds,
        };
        return DesignRequest.Of(log, design.Target, options, progress, cancel);
    }
}
