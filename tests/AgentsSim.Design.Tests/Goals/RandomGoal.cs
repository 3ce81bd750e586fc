using AgentsSim.Core;
using AgentsSim.Core.Numerics.Sdp;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Goals;

/// <summary>A seeded game with a goal, and its best value by a solver that shares nothing with the one under test.</summary>
internal sealed record RandomGoal(Matrix<double> G, double[] D, EconomicGoal Goal, Budget? Budget, ActionBounds? Bounds)
{
    /// <summary>The peer looks no further than this from x = 0.</summary>
    public const double Horizon = 300;

    private int Agents => D.Length;

    public static RandomGoal Of(int seed, int? size = null)
    {
        RandomKey key = RandomKey.FromSeed(seed, "goal");
        double Draw(double low, double high, int purpose, int n = 0, int m = 0) => low + ((high - low) * key.Unit(purpose, n, m));
        bool Chance(double chance, int purpose, int n = 0) => Draw(0, 1, purpose, n) < chance;
        int agents = size ?? (int)Draw(1, 7, 0);
        double[] Each(double low, double high, int purpose, int m = 0) =>
            [.. Enumerable.Range(0, agents).Select(n => Draw(low, high, purpose, n, m))];

        double lowest = Chance(0.7, 1) ? -1.4 / agents : 0;
        double highest = Chance(0.7, 2) ? 1.4 / agents : 0;
        Matrix<double> g =
            CreateMatrix.Dense(agents, agents, (n, m) => n == m ? Draw(0.8, 2, 3, n) : Draw(lowest, highest, 4, n, m));
        Cap CapOf(int index) => new(
            $"cap {index}", Chance(0.3, 5, index) ? Each(1, 1, 6) : Each(-0.3, 1, 6, index),
            Chance(0.3, 7, index) ? Draw(0, 1, 8, index) * agents : double.NegativeInfinity, Draw(1, 4, 9, index) * agents);
        var aim = (Aim)(int)Draw(0, 3, 10);
        var goal = new EconomicGoal(aim)
        {
            Minimize = aim == Aim.Total && Chance(0.4, 11),
            Spend = Chance(0.4, 12) ? Draw(-1, 5, 13) * agents : null,
            Effort = Chance(0.4, 14) ? Draw(0.1, 4, 15) * agents : null,
            Caps = [.. Enumerable.Range(0, (int)Draw(0, 3, 16)).Select(CapOf)],
        };
        double[] unlimited = [.. Enumerable.Repeat(double.PositiveInfinity, agents)];
        Budget? budget = Chance(0.6, 17) ? new(Each(-3, 0, 18), Chance(0.2, 19) ? unlimited : Each(0.5, 3, 20)) : null;
        ActionBounds? bounds = Chance(0.4, 21) ? new(new double[agents], Chance(0.5, 22) ? unlimited : Each(3, 8, 23)) : null;
        return new(g, Each(0, 6, 24), goal, budget, bounds);
    }

    public Optimum Solve() => new GameAtRest(G, D).Optimize(Goal, Budget, Bounds);

    /// <summary>The same problem with actions counted <paramref name="action"/> times as finely, and money likewise.</summary>
    public RandomGoal InUnits(double action, double money)
    {
        static double[] Times(double[] values, double factor) => [.. values.Select(value => value * factor)];
        double rate = money / action;
        EconomicGoal goal = Goal with
        {
            Spend = Goal.Spend * money,
            Effort = Goal.Effort * rate * rate,
            Caps = [.. Goal.Caps.Select(cap => cap with { Min = cap.Min * action, Max = cap.Max * action })],
        };
        return new(
            G * (rate / action), Times(D, rate), goal,
            Budget is null ? null : new(Times(Budget.Min, rate), Times(Budget.Max, rate)),
            Bounds is null ? null : new(Times(Bounds.Min, action), Times(Bounds.Max, action)));
    }

    /// <summary>
    /// Shor's relaxation, in which a matrix X ⪰ xxᵀ stands for xxᵀ. No target within the horizon beats its value, and wherever
    /// the optimality conditions can hold, the best one reaches it. Its first variables are x.
    /// </summary>
    public SdpSolution SolveByPeer()
    {
        Vector<double> d = CreateVector.DenseOfArray(D);
        Matrix<double> none = 0 * G;
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(Agents);
        Matrix<double> q = CreateMatrix.DenseOfDiagonalVector(G.Diagonal());
        List<(int N, int M)> pairs =
            [.. from n in Enumerable.Range(0, Agents) from m in Enumerable.Range(n, Agents - n) select (n, m)];
        double[] Row(Vector<double> linear, Matrix<double> form) =>
            [.. linear, .. pairs.Select(at => at.N == at.M ? form[at.N, at.N] : form[at.N, at.M] + form[at.M, at.N])];

        List<SdpEntry> limits = [];
        int count = 0;
        void Require(double[] row, double min, double max)
        {
            foreach ((double level, int sign) in new[] { (min, 1), (max, -1) }.Where(side => double.IsFinite(side.Item1)))
            {
                limits.AddRange(row.Prepend(level).Select((entry, i) => new SdpEntry(i, count, count, sign * entry)));
                count++;
            }
        }

        Require(Row(0 * d, identity / (Horizon * Horizon)), double.NegativeInfinity, 1);
        for (int n = 0; n < Agents; n++)
        {
            Require(Row(G.Row(n), none), Budget?.Min[n] + D[n] ?? double.NaN, Budget?.Max[n] + D[n] ?? double.NaN);
            Require(Row(identity.Row(n), none), Bounds?.Min[n] ?? double.NaN, Bounds?.Max[n] ?? double.NaN);
        }
        foreach (Cap cap in Goal.Caps)
            Require(Row(CreateVector.DenseOfArray(cap.Weights), none), cap.Min, cap.Max);
        Require(Row(-d, G), double.NaN, Goal.Spend ?? double.NaN);
        Require(Row(-2 * (d * G), G.Transpose() * G), double.NaN, Goal.Effort - (d * d) ?? double.NaN);

        double[] cost = Goal.Aim switch
        {
            Aim.Welfare => Row(-d, (0.5 * q) - (q - G)),
            Aim.Payoffs => Row(0 * d, -0.5 * q),
            _ => Row(CreateVector.Dense(Agents, Goal.Minimize ? 1.0 : -1.0), none),
        };
        SdpEntry[] lifted =
        [
            new(0, 0, 0, -1),
            .. Enumerable.Range(1, Agents).Select(n => new SdpEntry(n, 0, n, 1)),
            .. pairs.Select((at, i) => new SdpEntry(1 + Agents + i, 1 + at.N, 1 + at.M, 1)),
        ];
        return SdpSolver.Solve(new(cost, [new(count, isDiagonal: true, limits), new(Agents + 1, isDiagonal: false, lifted)]));
    }
}
