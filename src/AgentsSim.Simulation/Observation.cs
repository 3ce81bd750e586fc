using AgentsSim.Regulator;

namespace AgentsSim.Simulation;

/// <summary>What our regulator would see of a round. The arrays are yours to keep or change.</summary>
public sealed class Observation
{
    private readonly Goal goal;

    internal Observation(Sight seen, Goal goal) =>
        (Round, Actions, Applied, this.goal) = (seen.Step, [.. seen.Actions], seen.Applied?.ToArray(), goal);

    /// <summary>The round of steering, from 0.</summary>
    public int Round { get; }

    /// <summary>The actions that have reached the regulator; older ones, under an observation delay.</summary>
    public double[] Actions { get; }

    /// <summary>What the budget left of the last interventions. Null in round 0.</summary>
    public double[]? Applied { get; }

    /// <summary>The target, as the events have left it.</summary>
    public double[] Target => field ??= [.. goal.Target];

    /// <summary>The budget, as the events have left it.</summary>
    public Budget? Budget => field ??= Brief.Copy(goal.Budget);

    /// <summary>The caps, as the events have left them.</summary>
    public IReadOnlyList<Cap> Caps => field ??= Brief.Copy(goal.Caps);
}
