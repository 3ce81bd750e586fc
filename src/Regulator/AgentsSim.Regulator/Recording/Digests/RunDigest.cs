using System.Text.Json.Serialization;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Recording;

/// <summary>What pictures of a run need, in a size that does not grow with the rounds: <c>digest.json</c>.</summary>
[Format(1)]
public sealed record RunDigest : VersionedFile
{
    public required int Agents { get; init; }

    /// <summary>The positions, from 0, of the agents that every frame follows: all of them, in a small game.</summary>
    public required int[] SampledAgents { get; init; }

    public required string[] SampledNames { get; init; }

    /// <summary>The targets, laid out like a frame's actions.</summary>
    public required double[] Target { get; init; }

    /// <summary>Every round of a short phase; evenly spaced rounds, and the last, of a long one.</summary>
    public required IReadOnlyList<Frame> Probe { get; init; }

    public required IReadOnlyList<Frame> Steer { get; init; }

    /// <summary>All actions of the first steering rounds, as many rounds as fit a fixed count of numbers.</summary>
    public required IReadOnlyList<double[]> Opening { get; init; }

    public double[]? LastActions { get; init; }

    /// <summary>The last interventions that were issued.</summary>
    public double[]? LastInterventions { get; init; }

    /// <summary>Whether every array has the length that a run of so many agents gives it.</summary>
    public bool Fits(int agents)
    {
        int section = CrossSection.FirstSample + SampledAgents.Length;
        bool Whole(Frame? frame) =>
            frame?.Actions.Length == section && frame.Gaps.Length == section
                && (frame.Interventions?.Length ?? section) == section;
        return Agents == agents && Target.Length == section && Probe.All(Whole) && Steer.All(Whole)
            && SampledAgents.Length == Math.Min(agents, CrossSection.MostSampled) && SampledNames.Length == SampledAgents.Length
            && Array.TrueForAll(SampledAgents, agent => agent >= 0 && agent < agents)
            && Opening.All(actions => actions?.Length == agents)
            && (LastActions?.Length ?? agents) == agents && (LastInterventions?.Length ?? agents) == agents;
    }
}

/// <summary>One round in brief. Each array is laid out as <see cref="CrossSection"/> says.</summary>
/// <param name="Step">Rounds since the phase began.</param>
/// <param name="Episode">The episode that the round belongs to.</param>
/// <param name="Paid">Σ uₙ(k − 1) xₙ(k): what the regulator paid for this round's actions. Taxes count as negative.</param>
/// <param name="PaidSoFar">The sum of that over the phase.</param>
/// <param name="Actions">x(k).</param>
/// <param name="Gaps">x(k) − x*.</param>
/// <param name="Interventions">u(k), unless the episode ended here.</param>
public sealed record Frame(
    long Step, int Episode, double Paid, double PaidSoFar, double[] Actions, double[] Gaps, double[]? Interventions)
{
    /// <summary>A run's own digest lacks them, since <c>caps.csv</c> has every round.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CapRound? Caps { get; init; }

    /// <summary>The largest distance from the target, or the error of the caps where prices steer.</summary>
    public double Error => Caps?.Error ?? CrossSection.Largest(Gaps);
}
