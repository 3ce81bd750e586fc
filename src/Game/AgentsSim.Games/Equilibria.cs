using AgentsSim.Core.Numerics;
using AgentsSim.Games.Solving;

namespace AgentsSim.Games;

/// <summary>The profiles that only the experimenter can work out, since they need every private parameter.</summary>
public static class Equilibria
{
    // Up to the first size elimination is the quickest way; up to the second it is still affordable as a last resort.
    private const int SmallGame = 100;
    private const int LargestDenseGame = 2500;

    private const int AgentsPerTask = 16_384;

    // Links visited by one solver before it gives up: some tens of seconds.
    private const double EffortLimit = 4e9;

    /// <summary>
    /// The actions at which nobody wants to move without an intervention, (Q − WP)x = d, whether or not play converges
    /// to them. Null when Q − WP is singular, or too nearly so to be solved. Under a formula, or bounds that cut that point off,
    /// it is where damped play from the start comes to rest, which need not be the only such point; null if it does not.
    /// </summary>
    public static double[]? Nash(Game game)
    {
        double[]? linear = game.HasPayoffs ? LinearNash(game) : null;
        if (game.HasPayoffs && (game.Bounds is null || (linear is not null && game.Bounds.FirstOutside(linear) < 0)))
            return linear;
        double[][] own = [.. Enumerable.Range(0, game.Agents).Select(agent => AgentParameter.Of(game.Parameters, agent))];
        return RestingPoint(game, (agent, x) =>
            game.Response.Next(game.PayoffOf(agent), own[agent], game.Network.Aggregate(agent, x), 0, x[agent]));
    }

    /// <summary>
    /// The actions within the bounds that maximize the sum of all payoffs; without bounds, (Q − WP − PᵀW)x = d. Null when that
    /// matrix is not positive definite, so that welfare need not have a single maximum, and for agents without payoffs.
    /// </summary>
    public static double[]? WelfareOptimum(Game game)
    {
        double[]? free = game.HasPayoffs ? FreeOptimum(game) : null;
        if (free is null || game.Bounds is null || game.Bounds.FirstOutside(free) < 0)
            return free;
        Network reversed = game.Network.WithRowsScaled(game.W).Transposed();
        return RestingPoint(game, (agent, x) =>
            game.PayoffOf(agent).BestResponse(game.Network.Aggregate(agent, x), reversed.Aggregate(agent, x)));
    }

    private static double[]? RestingPoint(Game game, Func<int, double[], double> response) => Iterations.FixedPoint(
        game.Bounds is { } bounds ? (agent, x) => bounds.Clip(agent, response(agent, x)) : response, game.Start, Steps(game));

    private static double[]? LinearNash(Game game)
    {
        double[] gain = game.Gains(), alone = [.. game.D.Select((d, agent) => d / game.Q[agent])];
        int tasks = ((game.Agents - 1) / AgentsPerTask) + 1;
        int threads = Workers.For(game.Network.Links * Network.OperationsPerLink);
        void Matrix(double[] x, double[] result) => Workers.Run(tasks, threads, task =>
        {
            for (int agent = task * AgentsPerTask; agent < Math.Min(x.Length, (task + 1) * AgentsPerTask); agent++)
                result[agent] = x[agent] - (gain[agent] * game.Network.Aggregate(agent, x));
        });

        int steps = Steps(game);
        if (game.Agents > SmallGame
            && SparseSolvers.StabilizedBiconjugateGradients(Matrix, alone, Math.Min(steps, 500)) is { } found)
            return found;
        if (game.Agents <= LargestDenseGame)
            return Eliminate(game.Network, gain, alone) is { } exact ? SparseSolvers.Checked(Matrix, exact, alone) : null;

        Network reversed = game.Network.WithRowsScaled(gain).Transposed();
        void Transposed(double[] x, double[] result)
        {
            for (int agent = 0; agent < x.Length; agent++)
                result[agent] = x[agent] - reversed.Aggregate(agent, x);
        }
        return SparseSolvers.NormalEquations(Matrix, Transposed, alone, steps);
    }

    private static double[]? FreeOptimum(Game game)
    {
        // In the variables √q·x the matrix has a unit diagonal.
        double[] scale = [.. game.Q.Select(q => 1 / Math.Sqrt(q))], x = new double[game.Agents];
        Network reversed = game.Network.WithRowsScaled(game.W).Transposed();
        void Matrix(double[] y, double[] result)
        {
            for (int agent = 0; agent < y.Length; agent++)
                x[agent] = scale[agent] * y[agent];
            for (int agent = 0; agent < y.Length; agent++)
            {
                double spillover = (game.W[agent] * game.Network.Aggregate(agent, x)) + reversed.Aggregate(agent, x);
                result[agent] = y[agent] - (scale[agent] * spillover);
            }
        }

        // A symmetric game's d may miss the direction in which welfare is unbounded; a random right side does not.
        double[] random = [.. scale.Select((_, agent) => new RandomKey(0).Unit(agent) - 0.5)];
        if (SparseSolvers.ConjugateGradients(Matrix, random, Steps(game)) is null)
            return null;
        double[]? scaled = SparseSolvers.ConjugateGradients(Matrix, [.. game.D.Zip(scale, (d, by) => d * by)], Steps(game));
        return scaled?.Zip(scale, (y, by) => y * by).ToArray();
    }

    private static int Steps(Game game) =>
        (int)Math.Clamp(EffortLimit / 2 / (game.Network.Links + (4.0 * game.Agents)), 100, 50_000);

    private static double[]? Eliminate(Network network, double[] gain, double[] right)
    {
        MatrixView matrix = MatrixView.Identity(network.Agents);
        for (int agent = 0; agent < network.Agents; agent++)
        {
            for (int link = network.RowStarts[agent]; link < network.RowStarts[agent + 1]; link++)
                matrix[agent, network.Sources[link]] = -gain[agent] * network.Weights[link];
        }
        double[]? x = LuFactor.Of(matrix)?.Solve(right);
        return x is not null && Spans.Largest(x) <= 1e12 * Spans.Largest(right) ? x : null;
    }
}
