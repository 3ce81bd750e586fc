using AgentsSim.Core;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Design;
using AgentsSim.Design.Diagonal;

namespace AgentsSim.Regulator.Probing;

/// <summary>The few episodes that the diagonal method needs, however many agents there are.</summary>
internal sealed class ShortProbe(RegulatorSettings settings, RandomKey key) : IProbePlan
{
    private readonly ProbeRange range = ProbeRange.Of(settings);
    private (int Episode, int? Length) planned = (-1, null);

    public double[]? Next(IReadOnlyList<Episode> episodes, long round)
    {
        (int episode, Episode open) = (episodes.Count - 1, episodes[^1]);
        int step = open.Interventions.Count;
        if (step >= LengthOf(episode, episodes) || (step > 0 && Spans.Largest(open.Actions[^1]) > settings.Probe.Guard))
            return null;
        // A held intervention shares its array, which halves the log of a million agents.
        return step > 0 && DiagonalProbe.Holds(episode)
            ? open.Interventions[^1]
            : range.At(agent => DiagonalProbe.Level(key, episode, step, agent));
    }

    public bool IsComplete(IReadOnlyList<Episode> episodes) => LengthOf(episodes.Count, episodes) is null;

    private int? LengthOf(int episode, IReadOnlyList<Episode> episodes)
    {
        if (planned.Episode != episode)
            planned = (episode, DiagonalProbe.NextEpisode([.. episodes.Take(episode)], settings.Probe.Rounds));
        return planned.Length;
    }
}
