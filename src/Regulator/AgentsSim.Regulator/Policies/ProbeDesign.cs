using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Regulator.Policies;

/// <summary>Designs from the regulator's own probe.</summary>
internal static class ProbeDesign
{
    private const double RunawayOverScale = 1e4;
    private const string OnlyNear = "The gains were fitted to the rounds near the target alone.";
    private const string NotFromRest = "The certificate for delays needs steering to start from rest, but without restarts " +
        "the probe's messages are still under way. In a scenario, set regulator.probe.restarts to true.";

    /// <exception cref="DesignException">There is no design.</exception>
    public static ControllerDesign Of(
        ProbeLog log, RegulatorSettings settings, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        DesignOptions options = settings.Design;
        if (!settings.Probe.Restarts)
        {
            // The last actions are logged as steering's first, so `verify` will not find them among the probe's.
            Episode only = log.Episodes[^1];
            options = options with { Start = only.Actions[^1] };
            log = log with { Episodes = [only with { Actions = [.. only.Actions.SkipLast(1)] }] };
        }
        options = options with { Start = options.Start ?? log.Episodes[0].Actions[0] };
        ControllerDesign From(ProbeLog rounds)
        {
            ControllerDesign design = settings.DesignFrom(rounds, options, progress, cancel);
            return design is { Certified: true, Timing.HasDelay: true, Method: not DesignMethod.Diagonal }
                && !settings.Probe.Restarts
                ? design.Uncertified(NotFromRest)
                : design;
        }

        // A goal's probe had no target to approach, and the choice of one is checked on the whole log.
        if (settings.Probe.Feedback != true || settings.EconomicGoal is not null || WithoutApproach(log) is not { } near)
            return From(log);

        // A certificate must hold on the whole log. Without one, the rounds far from the target would only bend the fit.
        ControllerDesign? whole = OrNone(() => From(log));
        if (whole is { Certified: true } or { SelfTuning: not null })
            return whole;
        return OrNone(() => From(near))?.Uncertified(whole?.WhyNotCertified ?? OnlyNear) ?? whole ?? From(log);
    }

    /// <summary>Adds the targets that were chosen from a probe, and what the probe's distance from the first came to.</summary>
    public static DesignResult WithChosen(
        DesignResult result, IReadOnlyList<ChosenTarget> chosen, IReadOnlyList<Episode> episodes, ProbeSettings probe)
    {
        if (chosen is not [{ Target: var target }, ..])
            return result;

        // Without restarts the last round is the first of steering.
        IEnumerable<double[]> rounds = episodes.SelectMany(episode => episode.Actions).SkipLast(probe.Restarts ? 0 : 1);
        double error = rounds.Sum(actions => actions.Zip(target, (action, aim) => (action - aim) * (action - aim)).Sum());
        return result with { Chosen = chosen, ProbeError = error };
    }

    /// <summary>Says so if an unbroken probe lost hold of the game, which is then the cause of any refusal.</summary>
    public static string? Runaway(IReadOnlyList<Episode> episodes, RegulatorSettings settings)
    {
        IReadOnlyList<double[]> actions = episodes[^1].Actions;
        double last = Spans.Largest(actions[^1]);
        double first = Math.Max(Targets.Largest(settings.Target), actions.Take(2).Max(round => Spans.Largest(round)));
        if (settings.Probe.Restarts || !(last > RunawayOverScale * first))
            return null;
        string cause = settings.Design.Budget is null ? "could not hold the game" : "could not hold the game within the budget";
        return $"The actions ran away while probing, to {Wording.Number(last, 2)} in {actions.Count - 1} rounds: the probe " +
            $"{cause}. Set regulator.probe.restarts to true{(settings.Design.Budget is null ? "" : ", or widen the budget")}.";
    }

    private static ControllerDesign? OrNone(Func<ControllerDesign> design)
    {
        try
        {
            return design();
        }
        catch (DesignException)
        {
            return null;
        }
    }

    private static ProbeLog? WithoutApproach(ProbeLog log)
    {
        int approach = ProbeSettings.ApproachRounds(log.Names.Count);
        (IReadOnlyList<double[]> actions, IReadOnlyList<double[]> interventions) = log.Episodes[^1];
        return actions.Count > approach
            ? log with { Episodes = [new([.. actions.Skip(approach)], [.. interventions.Skip(approach)])] }
            : null;
    }
}
