using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Recording;

public enum Phase { Probe, Steer }

/// <summary>
/// A row of the trajectory: x(k) and the u(k) issued, which the last row of an episode lacks. Rounds count on across
/// episodes. Nobody changes the arrays afterwards, so they may be kept.
/// </summary>
public sealed record RoundRecord(long Round, int Episode, Phase Phase, double[] Actions, double[]? Interventions)
{
    /// <summary>The round as events count it. It is not stored, so only a run's watcher is given it.</summary>
    public int? SteerRound { get; init; }

    /// <summary>In a round of steering, if there are caps. They are stored in a file of their own.</summary>
    public CapRound? Caps { get; init; }

    /// <summary>The targets that the regulator has chosen so far, under an economic goal. They are in the summary.</summary>
    public IReadOnlyList<ChosenTarget> Chosen { get; init; } = [];

    /// <summary>Σ u(k − 1)·x(k), if it has been summed already. It is not stored either.</summary>
    internal double? Paid { get; init; }
}
