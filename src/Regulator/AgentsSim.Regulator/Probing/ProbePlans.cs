using AgentsSim.Design;

namespace AgentsSim.Regulator.Probing;

/// <summary>Picks the probe that a design method needs, and says which setting mends a probe that fell short.</summary>
internal static class ProbePlans
{
    public static string Advice(DesignException refusal, ProbeSettings probe, IReadOnlyList<Episode> episodes)
    {
        if (refusal.Reason is not (DesignFailure.TooLittleData or DesignFailure.UnexcitingData))
            return "";
        if (probe.Low == probe.High)
            return " Widen regulator.probe.range: it holds one value.";
        if (probe.Guard is { } guard && episodes.Count > 1 && episodes.All(episode => episode.Interventions.Count < 3))
            return $" Raise regulator.probe.guard, or leave it out: at {guard:G6} it ended every episode at once.";
        if (probe.Guard is not null && refusal.Reason == DesignFailure.UnexcitingData)
            return " Leave regulator.probe.guard out, and one that fits is chosen.";
        return probe.Rounds is null ? "" : " Raise regulator.probe.rounds, or leave it out, and a length that fits is chosen.";
    }
}
