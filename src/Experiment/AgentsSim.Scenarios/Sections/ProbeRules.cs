using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary>What <c>regulator.probe</c> needs of the rest of a scenario, and the defaults that it takes from there.</summary>
internal static class ProbeRules
{
    public static Scenario Apply(Scenario scenario, Section keys)
    {
        RegulatorSettings regulator = scenario.Regulator;
        ProbeSettings probe = regulator.Probe;
        if (!probe.Restarts && scenario.Timing.Mode == TimingMode.Free)
        {
            throw keys["restarts"]!.Error(
                "is false, but in free mode the agents would play on while the design is made. " +
                "Set it to true, or timing.mode to rounds.");
        }
        if (!probe.Restarts && regulator.Design.Method == DesignMethod.Diagonal)
        {
            throw keys["restarts"]!.Error(
                "is false, but method diagonal probes in several episodes. Set it to true, or regulator.design.method to auto.");
        }
        bool isNonlinear = !scenario.Game.Response.IsAffine;
        bool wouldFeedBack = !probe.Restarts || regulator.Design.Bounds is not null;
        if (probe.Feedback is null && wouldFeedBack && !AnswersAtOnce(scenario.Timing))
            probe = probe with { Feedback = false };

        // A linear fit of such a game holds only where it was probed, and that should be near the target. A goal has none yet.
        if (probe.Feedback is null && isNonlinear && regulator.EconomicGoal is null && AnswersAtOnce(scenario.Timing))
            probe = probe with { Feedback = true };
        return scenario with { Regulator = regulator with { Probe = probe } };
    }

    // Feedback expects every answer in the next round. Under any other timing it would make a stable game unstable.
    private static bool AnswersAtOnce(Timing timing) => timing.During == TimingScope.Steering
        || (timing is { Mode: TimingMode.Rounds, ActivationOrder: ActivationOrder.Chance }
            && timing.NeighborDelay.Max + timing.InterventionDelay.Max + timing.ObservationDelay.Max == 0
            && timing.ActiveEffects.All(effect => effect.Model == TimingModels.Noise || effect.Model == TimingModels.Inertia));
}
