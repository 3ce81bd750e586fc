using AgentsSim.Core.SelfTuning;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Analysis.Reports;

/// <summary>Actions in the true game, and the interventions that go with them.</summary>
internal sealed record PlayState(string Label, double[] Actions, double[] Interventions)
{
    public double Paid => Actions.Zip(Interventions, (x, u) => x * u).Sum();

    public double ValueIn(Game game, Aim aim) => aim switch
    {
        Aim.Total => Actions.Sum(),
        Aim.Payoffs => Welfare.Of(game, Actions) + Paid,
        _ => Welfare.Of(game, Actions),
    };
}

/// <summary>Doing nothing, the target and the optimum, in the true game. Each is null if there is none to show.</summary>
internal sealed record Comparison(PlayState? Idle, PlayState? Target, PlayState? Optimum)
{
    /// <summary>The welfare optimum and the spectral radius take longer than the run itself beyond this many links.</summary>
    public const int MostLinks = 200_000;

    // The true optimum takes as long as the regulator's own choice did.
    private const int MostAgentsWithGoal = 1000;

    /// <summary>What the optimum is best for. Without a goal it is welfare, whatever interventions that takes.</summary>
    public EconomicGoal? Goal { get; private init; }

    /// <summary>A sentence, or nothing.</summary>
    public string WhyNoOptimum { get; private init; } = "";

    public IEnumerable<PlayState> States => new[] { Idle, Target, Optimum }.OfType<PlayState>();

    /// <summary>The game must have payoffs.</summary>
    public static Comparison Of(Game game, double[]? nash, double[] target, EconomicGoal? goal, Budget? budget)
    {
        PlayState Held(string label, double[] actions) => new(label, actions, game.InterventionsHolding(actions));
        var comparison = new Comparison(
            nash is null ? null : new("Doing nothing (Nash)", nash, new double[game.Agents]),
            Targets.AreAllSet(target) ? Held(goal is null ? "The target" : "The chosen target", target) : null,
            Optimum: null)
        { Goal = goal };
        if (game.Network.Links > MostLinks && goal is null)
            return comparison;
        if (goal is null)
        {
            string none = game.Bounds is null
                ? "In this game welfare has no single maximum."
                : "The maximum of welfare within the bounds was not found.";
            return Equilibria.WelfareOptimum(game) is { } best
                ? comparison with { Optimum = Held("The welfare optimum", best) }
                : comparison with { WhyNoOptimum = none };
        }
        if (game.Agents > MostAgentsWithGoal)
            return comparison with { WhyNoOptimum = $"The true optimum is found for up to {MostAgentsWithGoal} agents." };
        try
        {
            ActionBounds? bounds = game.Bounds is { } limits ? new(limits.Min, limits.Max) : null;
            Optimum best = AtRest(game).Optimize(goal, budget, bounds, game.Network.Names);
            return comparison with { Optimum = Held("The true optimum", best.Target) };
        }
        catch (DesignException refusal)
        {
            return comparison with { WhyNoOptimum = $"The true game gives no optimum. {refusal.Message}" };
        }
    }

    private static GameAtRest AtRest(Game game)
    {
        Matrix<double> g = CreateMatrix.DenseOfDiagonalArray(game.Q);
        for (int agent = 0; agent < game.Agents; agent++)
        {
            for (int link = game.Network.RowStarts[agent]; link < game.Network.RowStarts[agent + 1]; link++)
                g[agent, game.Network.Sources[link]] -= game.W[agent] * game.Network.Weights[link];
        }
        return new(g, game.D);
    }
}
