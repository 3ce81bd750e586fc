using AgentsSim.Core.Numerics;

namespace AgentsSim.Games.Guarantees;

/// <summary>
/// Where the totals of a weakly coupled linear game come to rest under the prices p: at T₀ − Sp, with S = A(Q − WP)⁻¹Aᵀ. Inside,
/// each cap is scaled so that its diagonal entry would be 1 if the agents ignored each other.
/// </summary>
internal sealed class TotalsAtRest
{
    private const double Epsilon = 2.3e-16;
    private const int PivotsPerCap = 100;

    // A total that is nearer to its limit than this share of its size is on it.
    private const double Tie = 1e-12;

    private readonly MatrixView slopes;
    private readonly double[] free;
    private readonly double[] scales;

    private TotalsAtRest(int caps)
    {
        slopes = MatrixView.Zeros(caps, caps);
        free = new double[caps];
        scales = new double[caps];
    }

    /// <summary>How far the eigenvalues of <see cref="SymmetricPart"/> may be off, from the residuals of the solves.</summary>
    public double Error { get; private set; }

    private int Caps => free.Length;

    /// <summary>Null if a solve failed.</summary>
    public static TotalsAtRest? Of(Game game, double[][] weights)
    {
        if (Equilibria.Nash(game) is not { } nash || Amplification(game) is not { } amplification)
            return null;
        var totals = new TotalsAtRest(weights.Length);
        double[] sizes = new double[weights.Length];
        for (int cap = 0; cap < weights.Length; cap++)
        {
            totals.scales[cap] = Math.Sqrt(weights[cap].Zip(game.Q, (weight, q) => weight * weight / q).Sum());
            totals.free[cap] = Spans.Dot(weights[cap], nash) / totals.scales[cap];
            sizes[cap] = weights[cap].Sum(Math.Abs) / totals.scales[cap];
        }

        double[] actionErrors = new double[weights.Length];
        for (int priced = 0; priced < weights.Length; priced++)
        {
            Game charged = game with { D = Array.ConvertAll(weights[priced], weight => weight / totals.scales[priced]) };
            if (Equilibria.Nash(charged) is not { } answer)
                return null;
            for (int cap = 0; cap < weights.Length; cap++)
                totals.slopes[cap, priced] = Spans.Dot(weights[cap], answer) / totals.scales[cap];
            double ofSums = Epsilon * (game.Agents + weights.Length) * Spans.Largest(answer);
            actionErrors[priced] = (amplification * Residual(charged, answer)) + ofSums;
        }

        // Entry (j, k) is off by at most sizes[j]·actionErrors[k], and this is the norm of that matrix.
        totals.Error = Spans.Norm(sizes) * Spans.Norm(actionErrors);
        return double.IsFinite(totals.Error) ? totals : null;
    }

    public MatrixView SymmetricPart()
    {
        MatrixView symmetric = MatrixView.Zeros(Caps, Caps);
        for (int row = 0; row < Caps; row++)
        {
            for (int column = 0; column < Caps; column++)
                symmetric[row, column] = (slopes[row, column] + slopes[column, row]) / 2;
        }
        return symmetric;
    }

    /// <summary>
    /// The prices that solve the complementarity problem: positive where a total stands on its max, negative on its min, and 0
    /// between them. It is Murty's method, which mends the first cap that is wrong. Null if it gives up.
    /// </summary>
    public double[]? ClearingPrices(double[] min, double[] max)
    {
        double[] low = [.. min.Zip(scales, (limit, scale) => limit / scale)];
        double[] high = [.. max.Zip(scales, (limit, scale) => limit / scale)];
        int[] sides = new int[Caps];
        for (int pivot = 0; pivot <= PivotsPerCap * Caps; pivot++)
        {
            if (PricesHolding(sides, low, high) is not { } prices)
                return null;
            int wrong = Enumerable.Range(0, Caps)
                .FirstOrDefault(cap => SideFor(cap, sides[cap], prices, low, high) != sides[cap], -1);
            if (wrong < 0)
                return [.. prices.Zip(scales, (price, scale) => price / scale)];
            sides[wrong] = SideFor(wrong, sides[wrong], prices, low, high);
        }
        return null;
    }

    // ‖(I − M)⁻¹‖ in the maximum norm is at most that of (I − |M|)⁻¹, which has no negative entry. The 2 allows for this solve.
    private static double? Amplification(Game game)
    {
        Network unsigned = game.Network with { Weights = Array.ConvertAll(game.Network.Weights, Math.Abs) };
        Game worst = game with { Network = unsigned, W = Array.ConvertAll(game.W, Math.Abs), D = game.Q };
        return Equilibria.Nash(worst) is { } sums ? 2 * Spans.Largest(sums) : null;
    }

    // The furthest that a best response would move an action, with room for the rounding of that figure.
    private static double Residual(Game game, double[] actions)
    {
        double largest = 0;
        for (int agent = 0; agent < actions.Length; agent++)
        {
            double best = game.PayoffOf(agent).BestResponse(game.Network.Aggregate(agent, actions), 0);
            largest = Math.Max(largest, Math.Abs(best - actions[agent]));
        }
        return largest + (4 * Epsilon * Spans.Largest(actions));
    }

    // A side of 1 holds a total on its max, −1 on its min, and 0 sets no price.
    private double[]? PricesHolding(int[] sides, double[] low, double[] high)
    {
        MatrixView equations = MatrixView.Identity(Caps);
        double[] excess = new double[Caps];
        int[] binding = [.. Enumerable.Range(0, Caps).Where(cap => sides[cap] != 0)];
        foreach (int cap in binding)
        {
            excess[cap] = free[cap] - (sides[cap] > 0 ? high[cap] : low[cap]);
            foreach (int priced in binding)
                equations[cap, priced] = slopes[cap, priced];
        }
        return LuFactor.InPlace(equations)?.Solve(excess);
    }

    private int SideFor(int cap, int side, double[] prices, double[] low, double[] high)
    {
        if (side != 0)
            return side * prices[cap] < 0 ? 0 : side;
        double total = free[cap] - prices.Select((price, priced) => slopes[cap, priced] * price).Sum();
        double tie = Tie * Math.Max(Math.Abs(total), Math.Abs(free[cap]));
        if (total > high[cap] + tie)
            return 1;
        return total < low[cap] - tie ? -1 : 0;
    }
}
