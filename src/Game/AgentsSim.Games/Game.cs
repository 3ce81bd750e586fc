using AgentsSim.Common;

namespace AgentsSim.Games;

/// <summary>The whole truth about a game, known only to the experimenter. Every episode starts from <c>Start</c>.</summary>
public sealed record Game(Network Network, double[] Q, double[] W, double[] D, double[] Start)
{
    public IResponse Response { get; init; } = Responses.Best;

    public int Agents => Network.Agents;

    /// <summary>What a certificate must name to cover this game.</summary>
    public IReadOnlyList<PlayFeature> Features()
    {
        bool mixed = Enumerable.Range(0, Agents).Any(Network.HasBothSigns);
        return mixed ? [Response.Feature, new(PlayFeature.MixedSigns, "an agent with links of both signs")] : [Response.Feature];
    }

    public Payoff PayoffOf(int agent) => new(Q[agent], W[agent], D[agent]);

    /// <summary>wₙ/qₙ, the row scale that turns P into the matrix of best responses, Q⁻¹WP.</summary>
    public double[] Gains() => [.. W.Select((w, agent) => w / Q[agent])];

    /// <summary>
    /// The constant interventions u* = (Q − WP)x − d, under which <paramref name="actions"/> are an equilibrium.
    /// </summary>
    public double[] InterventionsHolding(double[] actions) =>
        [.. actions.Select((x, agent) => (Q[agent] * x) - (W[agent] * Network.Aggregate(agent, actions)) - D[agent])];
}
