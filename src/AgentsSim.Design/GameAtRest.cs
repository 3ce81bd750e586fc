using AgentsSim.Design.Goals;

namespace AgentsSim.Design;

/// <summary>A linear-quadratic game, by where its play rests: the subsidies u = Gx − d hold the actions x.</summary>
public sealed class GameAtRest
{
    /// <summary>The most agents that a target is chosen for, since G is dense.</summary>
    public const int MostAgents = SizeLimits.MostAgents;

    /// <param name="g">G = Q − WP. Nobody is their own neighbor, so its diagonal is Q.</param>
    /// <param name="d">Each agent's standalone marginal return.</param>
    /// <exception cref="InputException">The sizes disagree, a number is not finite, or some q is not above 0.</exception>
    public GameAtRest(Matrix<double> g, double[] d)
    {
        if (d.Length == 0 || g.RowCount != d.Length || g.ColumnCount != d.Length)
            throw new InputException($"G is {g.RowCount} by {g.ColumnCount}, but d has {Wording.Count(d.Length, "number")}.");
        G = g.Storage.IsDense ? g : Matrix<double>.Build.DenseOfMatrix(g);
        D = d;
        Q = Vectors.Diagonal(G);
        if (!Matrices.IsFinite(G) || !double.IsFinite(Spans.Largest(d)) || Q.Min() <= 0)
            throw new InputException("A game needs finite numbers, and a q above 0 for each agent.");
    }

    internal Matrix<double> G { get; }

    internal double[] D { get; }

    internal double[] Q { get; }

    internal int Agents => D.Length;

    /// <summary>The subsidies under which play rests at these actions.</summary>
    public double[] InterventionsHolding(double[] actions) => Vectors.Difference(Dense.Multiply(G, actions), D);

    /// <summary>The aim, with play at rest at these actions.</summary>
    public double ValueAt(Aim aim, double[] actions)
    {
        double payoffs = 0.5 * Vectors.Of(Agents, n => Q[n] * actions[n] * actions[n]).Sum();
        return aim switch
        {
            Aim.Total => actions.Sum(),
            Aim.Payoffs => payoffs,
            _ => payoffs - Vectors.Dot(InterventionsHolding(actions), actions),
        };
    }

    /// <summary>Finds the best state of rest within the limits, and checks that no other is better.</summary>
    /// <param name="goal">The aim, and the limits on totals.</param>
    /// <param name="budget">The limits of each subsidy, which the optimum may reach.</param>
    /// <param name="bounds">The limits of each action, which the optimum may reach.</param>
    /// <param name="names">What a refusal calls the agents.</param>
    /// <param name="cancel">Stops the search.</param>
    /// <exception cref="DesignException">The goal is infeasible, unbounded, or not of a kind that is solved exactly.</exception>
    /// <exception cref="InputException">The goal or a limit is malformed.</exception>
    public Optimum Optimize(
        EconomicGoal goal, Budget? budget = null, ActionBounds? bounds = null, IReadOnlyList<string>? names = null,
        CancellationToken cancel = default) =>
        GoalSolver.Solve(new(this, goal, budget, bounds, names ?? new NumberedNames(Agents)), cancel);
}
