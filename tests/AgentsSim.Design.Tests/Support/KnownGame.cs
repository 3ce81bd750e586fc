using AgentsSim.Core;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Support;

/// <summary>
/// A game whose truth a test knows: x(k+1) = Coupling·x(k) + (D + u(k))/Q. It uses none of the product's numerics.
/// </summary>
internal sealed record KnownGame(Matrix<double> Coupling, double[] Q, double[] D, double[] Target)
{
    public int Agents => Q.Length;

    public double[] UStar => [.. (Vector(Target) - Coupling * Vector(Target)).Select((gap, n) => Q[n] * gap - D[n])];

    public Matrix<double> A => CreateMatrix.DenseOfMatrixArray(new[,] { { Coupling, 0 * Identity }, { -Identity, Identity } });

    public Matrix<double> B => CreateMatrix.DenseOfDiagonalArray([.. Q.Select(q => 1 / q)]).Stack(0 * Identity);

    private Matrix<double> Identity => CreateMatrix.DenseIdentity<double>(Agents);

    /// <summary>The five firms with Q = I, on a graph with spectral radius 1.182.</summary>
    public static KnownGame UnstableFirms { get; } = new(
        -1.8 * CreateMatrix.DenseOfRowArrays<double>(
            [0, 0.5, 0, 0, 0.3], [0.2, 0, 0.4, 0, 0], [0, 0.3, 0, 0.5, 0], [0, 0, 0.2, 0, 0.25], [0.4, 0, 0, 0.3, 0]),
        [1, 1, 1, 1, 1], [12, 8, 10, 6, 10], [4, 5.2, 5, 7, 7.5]);

    /// <summary>Substitutes with about four neighbors each, targets in [4, 8] and u* in [−3, 3].</summary>
    public static KnownGame Random(int agents, double radius = 0.8, int seed = 1)
    {
        RandomKey key = RandomKey.FromSeed(seed, "game");
        bool Linked(int n, int m) => n != m && (m == (n + 1) % agents || key.Unit(0, n, m) * agents < 3);
        Matrix<double> links = CreateMatrix.Dense(agents, agents, (n, m) => Linked(n, m) ? -0.1 - key.Unit(1, n, m) : 0);
        double[] Draw(int purpose, double low, double high) =>
            [.. Enumerable.Range(0, agents).Select(n => low + (high - low) * key.Unit(purpose, n))];
        var game = new KnownGame(
            agents == 1 ? links : links * (radius / Radius(links)), Draw(2, 0.8, 1.4), new double[agents], Draw(3, 4, 8));
        return game.Holding(Draw(4, -3, 3));
    }

    public static Vector<double> Vector(double[] values) => CreateVector.DenseOfArray(values);

    /// <summary>Large games must have couplings of one sign, for which shifted power iteration converges.</summary>
    public static double Radius(Matrix<double> matrix)
    {
        if (matrix.RowCount <= 60)
            return matrix.Evd().EigenValues.Max(value => value.Magnitude);
        Matrix<double> shifted =
            CreateMatrix.SparseOfMatrix(matrix.PointwiseAbs()) + CreateMatrix.SparseIdentity<double>(matrix.RowCount);
        Vector<double> direction = CreateVector.Dense(matrix.RowCount, 1.0);
        for (int step = 0; step < 200; step++)
            direction = (shifted * direction).Normalize(2);
        return (shifted * direction).L2Norm() - 1;
    }

    /// <summary>The same game with the d for which these interventions hold the target.</summary>
    public KnownGame Holding(double[] uStar) => this with { D = [.. UStar.Select((u, n) => D[n] + u - uStar[n])] };

    /// <summary>The same game with agent n's action multiplied by units[n]; interventions keep their size.</summary>
    public KnownGame InUnits(Func<int, double> units) => new(
        Coupling.MapIndexed((n, m, value) => value * units(n) / units(m)), [.. Q.Select((q, n) => q / units(n))], D,
        [.. Target.Select((x, n) => x * units(n))]);

    public Budget Budget(double limit) => new([.. Enumerable.Repeat(-limit, Agents)], [.. Enumerable.Repeat(limit, Agents)]);

    public double[] Step(double[] x, double[] u) => [.. (Coupling * Vector(x)).Select((pull, n) => pull + (D[n] + u[n]) / Q[n])];

    /// <summary>Interventions uniform on ±2; each episode starts at 0 and ends when an action passes the guard.</summary>
    public ProbeLog Probe(int? rounds = null, double noise = 0, double guard = double.PositiveInfinity, int seed = 1)
    {
        RandomKey key = RandomKey.FromSeed(seed, "probe");
        List<Episode> episodes = [];
        for (int round = 0, total = rounds ?? Designer.RecommendedRounds(Agents); round < total;)
        {
            List<double[]> actions = [new double[Agents]], interventions = [];
            for (; round < total && actions[^1].Max(Math.Abs) <= guard; round++)
            {
                interventions.Add([.. Enumerable.Range(0, Agents).Select(n => 4 * key.Unit(round, n) - 2)]);
                actions.Add(
                    [.. Step(actions[^1], interventions[^1]).Select((x, n) => x + noise * (2 * key.Unit(round, n, 1) - 1))]);
            }
            episodes.Add(new(actions, interventions));
        }
        return new(new NumberedNames(Agents), episodes);
    }

    /// <summary>
    /// The actions of each round of steering from the design's start, in which agents revise with the given chance.
    /// </summary>
    public IEnumerable<double[]> Steer(ControllerDesign design, int rounds, double activation = 1, double loss = 0, int seed = 1)
    {
        RandomKey key = RandomKey.FromSeed(seed, "timing");
        IController controller = design.CreateController();
        double[] x = design.Start!;
        Matrix<double> heard = CreateMatrix.Dense(Agents, Agents, (_, m) => x[m]);
        for (int round = 0; round < rounds; round++)
        {
            double[] u = controller.Intervene(x);
            heard = heard.MapIndexed((n, m, old) => key.Unit(round, n, m + 1) < loss ? old : x[m]);
            Vector<double> pull = Coupling.PointwiseMultiply(heard).RowSums();
            yield return x = [.. x.Select((old, n) => key.Unit(round, n) < activation ? pull[n] + (D[n] + u[n]) / Q[n] : old)];
        }
    }

    public double RelativeError(double[] x) => x.Select((action, n) => Math.Abs(action / Target[n] - 1)).Max();
}
