using AgentsSim.Common;
using AgentsSim.Games.Solving;

namespace AgentsSim.Games;

/// <summary>The whole truth about a game, known only to the experimenter. Every episode starts from <c>Start</c>.</summary>
public sealed record Game(Network Network, double[] Q, double[] W, double[] D, double[] Start)
{
    public IResponse Response { get; init; } = Responses.Best;

    public IReadOnlyList<AgentParameter> Parameters { get; init; } = [];

    /// <summary>Those of <see cref="Parameters"/> that the scenario names.</summary>
    public IEnumerable<AgentParameter> NamedParameters() => Parameters.Where(each => each.Name != SuppliedResponse.AgentIndex);

    public ActionLimits? Bounds { get; init; }

    /// <summary>Whether agents maximize their <see cref="Payoff"/>. A formula says what they do, not what they gain.</summary>
    public bool HasPayoffs => Response == Responses.Best;

    public int Agents => Network.Agents;

    /// <summary>What a certificate must name to cover this game.</summary>
    public IReadOnlyList<PlayFeature> Features()
    {
        List<PlayFeature> features = [Response.Feature];
        if (Enumerable.Range(0, Agents).Any(Network.HasBothSigns))
            features.Add(new(PlayFeature.MixedSigns, "an agent with links of both signs"));
        if (Bounds is not null)
            features.Add(new(PlayFeature.Bounds, "bounded actions"));
        return features;
    }

    public Payoff PayoffOf(int agent) => new(Q[agent], W[agent], D[agent]);

    /// <summary>wₙ/qₙ, the row scale that turns P into the matrix of best responses, Q⁻¹WP.</summary>
    public double[] Gains() => [.. W.Select((w, agent) => w / Q[agent])];

    /// <summary>
    /// The constant interventions u* = (Q − WP)x − d, under which <paramref name="actions"/> are an equilibrium. For a formula
    /// they are searched from there, and NaN where none is found.
    /// </summary>
    public double[] InterventionsHolding(double[] actions) => [.. actions.Select((x, agent) =>
    {
        double aggregate = Network.Aggregate(agent, actions), linear = (Q[agent] * x) - (W[agent] * aggregate) - D[agent];
        double[] own = AgentParameter.Of(Parameters, agent);
        return HasPayoffs ? linear : Iterations.Root(u => Response.Next(PayoffOf(agent), own, aggregate, u, x) - x, linear);
    })];
}
