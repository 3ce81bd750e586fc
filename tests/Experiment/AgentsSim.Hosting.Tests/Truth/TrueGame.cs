using AgentsSim.Design;
using AgentsSim.Design.Certificates;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Hosting.Tests;

/// <summary>
/// Holds a certificate's claims against the game and the timing that were really played, with none of its code.
/// </summary>
internal sealed class TrueGame(Game game, Timing timing)
{
    // The rounding of this check itself.
    private const double Slack = 1 + 1e-7;

    private readonly int agents = game.Agents;

    private readonly Matrix<double> coupling =
        CreateMatrix.Dense(game.Agents, game.Agents, (n, m) => game.W[n] * game.Network.WeightOf(m, n) / game.Q[n]);

    private bool IsRegular => timing.ActivationOrder == ActivationOrder.Chance && timing.Activation.AllEqual(1)
        && timing.Loss.AllEqual(0) && Delays.All(delay => delay.IsConstant);

    private Delay[] Delays => [timing.NeighborDelay, timing.InterventionDelay, timing.ObservationDelay];

    public double[] UStar(double[] target)
    {
        Vector<double> pull = coupling * CreateVector.Dense(target);
        return [.. Enumerable.Range(0, agents).Select(n => (game.Q[n] * (target[n] - pull[n])) - game.D[n])];
    }

    public IEnumerable<string> FalseUStar(ControllerDesign design)
    {
        double[] uStar = UStar(design.Target);
        for (int n = 0; n < agents && design.UStarError is not null; n++)
        {
            double rounding = 1e-14 * (Math.Abs(game.D[n]) + (game.Q[n] * design.Target.Max()));
            if (!(Math.Abs(design.UStar[n] - uStar[n]) <= design.UStarError[n] + rounding))
                yield return $"u* of agent {n} is {uStar[n]}, not {design.UStar[n]} ± {design.UStarError[n]}";
        }
    }

    /// <summary>What is false of a design that steers to this target, within this budget.</summary>
    public IEnumerable<string> FalseClaims(ControllerDesign design, double[] target, Budget budget)
    {
        double[] uStar = UStar(target);
        if (timing.Noise.Values.Max() > (design.NoiseBound ?? 0))
            yield return "the noise passes its bound";
        if (budget is not null && Enumerable.Range(0, agents).Any(n => uStar[n] < budget.Min[n] || uStar[n] > budget.Max[n]))
            yield return "the budget does not hold u*";
        IEnumerable<string> own = design.Certificate switch
        {
            SmallGainCertificate proof => SmallGain(design, proof),
            MeanSquareCertificate => MeanSquare(design, uStar),
            _ => Lyapunov(design, uStar),
        };
        foreach (string claim in own)
            yield return claim;
    }

    /// <summary>V at the start, with the true equilibrium.</summary>
    public double StartValue(ControllerDesign design)
    {
        double[] rest = design.Law.Memory?.AtRest(design.Target, UStar(design.Target)) ?? [];
        Vector<double> target = CreateVector.Dense(design.Target);
        Vector<double> held = design.Kx * target;
        if (design.Law.Memory is { } memory)
            held += memory.Gain * CreateVector.Dense(rest);
        Vector<double> zStar = design.Kz.Solve(CreateVector.Dense(UStar(design.Target)) - held);
        Vector<double> start = CreateVector.Dense<double>([.. design.Start, .. design.Z0, .. design.Law.Memory?.Initial ?? []]);
        Vector<double> deviation = start - CreateVector.Dense<double>([.. target, .. zStar, .. rest]);
        return deviation * Dense(design.X).Cholesky().Solve(deviation);
    }

    private static Matrix<double> Dense(Matrix<double> matrix) => CreateMatrix.DenseOfMatrix(matrix);

    private static Matrix<double> Gain(ControllerDesign design)
    {
        Matrix<double> gain = Dense(design.Kx).Append(Dense(design.Kz));
        return design.Law.Memory is { } memory ? gain.Append(memory.Gain) : gain;
    }

    private IEnumerable<string> SmallGain(ControllerDesign design, SmallGainCertificate proof)
    {
        if (!timing.ObservationDelay.IsConstant || timing.Loss.Values.Max() >= 1)
            yield return "the theorem does not cover this timing";
        Vector<double> weights = CreateVector.Dense(proof.Reading.Weights);
        Vector<double> ratios = (coupling.PointwiseAbs() * weights).PointwiseDivide(weights);
        for (int n = 0; n < agents; n++)
        {
            double activation = timing.ActivationOrder == ActivationOrder.Chance ? timing.Activation[n] : 1.0 / agents;
            double lag = timing.InterventionDelay.Max + timing.ObservationDelay.Max
                + (1 / (activation * (1 - timing.Inertia[n]))) - 0.5;
            double kappa = design.Kz[n, n] / game.Q[n];
            if (!(ratios[n] <= proof.Reading.Ratios[n] + 1e-14))
                yield return $"the ratio of agent {n} is {ratios[n]}, not at most {proof.Reading.Ratios[n]}";
            if (!(kappa > 0 && kappa * lag < 1 - ratios[n]))
                yield return $"the small-gain inequality fails for agent {n}";
        }
    }

    private IEnumerable<string> MeanSquare(ControllerDesign design, double[] uStar)
    {
        if (Delays.Any(delay => delay.Max > 0) || !timing.Loss.AllEqual(0) || timing.ActivationOrder != ActivationOrder.Chance)
            yield return "the mean-square inequality does not cover this timing";
        (Matrix<double> a, Matrix<double> b) = Plant(0, 0);
        Matrix<double> steps = a + (b * Gain(design)) - CreateMatrix.DenseIdentity<double>(2 * agents);
        Matrix<double> mean = a + (b * Gain(design));
        Matrix<double> cost = Dense(design.X).Inverse();
        Matrix<double> next = 0 * cost;
        for (int n = 0; n < agents; n++)
        {
            double chance = timing.Activation[n];
            mean.SetRow(n, mean.Row(n) - ((1 - chance) * steps.Row(n)));
            next += chance * (1 - chance) * cost[n, n] * steps.Row(n).OuterProduct(steps.Row(n));
        }
        next += mean.Transpose() * cost * mean;
        Matrix<double> root = Dense(design.X).Cholesky().Factor;
        if (!((root.Transpose() * next * root).L2Norm() <= Slack * design.Decay * design.Decay))
            yield return "the mean-square inequality fails";
        Vector<double> reach = (Gain(design) * root).RowNorms(2);
        if (design.Budget is { } budget && Enumerable.Range(0, agents).Any(n => reach[n] > Slack * Room(budget, uStar, n)))
            yield return "an intervention saturates in the region";
    }

    private static double Room(Budget budget, double[] uStar, int n) =>
        Math.Min(uStar[n] - budget.Min[n], budget.Max[n] - uStar[n]);

    private IEnumerable<string> Lyapunov(ControllerDesign design, double[] uStar)
    {
        if (!IsRegular)
            yield return "the paper's theorems do not cover this timing";

        // Which link has which delay is the agents' own draw, so only equal delays can be rebuilt here.
        if (Delays.Any(delay => delay.Min != delay.Max))
            yield break;
        int pastActions = design.Law.Memory?.Actions ?? 0;
        int pastInterventions = design.Law.Memory?.Interventions ?? 0;
        if (pastActions < timing.NeighborDelay.Max || pastInterventions < Delays[1].Max + Delays[2].Max)
        {
            yield return "the design has less memory than the delays";
            yield break;
        }
        (Matrix<double> a, Matrix<double> b) = Plant(pastActions, pastInterventions);
        Matrix<double> gain = Gain(design);
        Matrix<double> root = Dense(design.X).Cholesky().Factor;
        double rate = root.Solve((a + (b * gain)) * root).L2Norm();
        if (!(rate <= Slack * design.Decay))
            yield return $"V shrinks by {rate}, not {design.Decay}";
        if (!design.IsRegional)
            yield break;

        // The edge of the region, where each intervention and each action is at its extreme.
        Matrix<double> extremes = (gain * root).Stack((a + (b * gain)).SubMatrix(0, agents, 0, a.ColumnCount) * root);
        foreach (Vector<double> direction in extremes.EnumerateRows().SelectMany(row => new[] { row, -row }))
        {
            Vector<double> state = root * direction.Normalize(2);
            Vector<double> issued = (gain * state).MapIndexed((n, u) =>
                design.Budget is { } budget ? Math.Clamp(u, budget.Min[n] - uStar[n], budget.Max[n] - uStar[n]) : u);
            Vector<double> next = (a * state) + (b * issued);
            if (root.Solve(next).L2Norm() > Slack * design.Decay)
                yield return "under saturation V does not shrink at the region's edge";
            if (design.Bounds is { } bounds
                && Enumerable.Range(0, agents).Any(n => bounds.Room(n, design.Target[n] + next[n]) < 0))
                yield return "a bound binds in the region";
        }
    }

    // On the state [x; z; past actions; past interventions], as the regulator sees it.
    private (Matrix<double> A, Matrix<double> B) Plant(int pastActions, int pastInterventions)
    {
        int states = agents * (2 + pastActions + pastInterventions);
        Matrix<double> unit = CreateMatrix.DenseIdentity<double>(states + agents);
        Matrix<double> Block(int index) => unit.SubMatrix(index * agents, agents, 0, states + agents);
        Matrix<double> Action(int age) => Block(age == 0 ? 0 : 1 + age);
        Matrix<double> Intervention(int age) => Block(age == 0 ? states / agents : 1 + pastActions + age);
        Matrix<double> kept = CreateMatrix.DenseDiagonal(agents, agents, n => timing.Inertia[n]);
        Matrix<double> slopes = CreateMatrix.DenseDiagonal(agents, agents, n => 1 / game.Q[n]);
        Matrix<double> best = (coupling * Action(Delays[0].Max)) + (slopes * Intervention(Delays[1].Max + Delays[2].Max));
        Matrix<double>[] rows =
        [
            best + (kept * (Action(0) - best)),
            Block(1) - Action(0),
            .. Enumerable.Range(0, pastActions).Select(Action),
            .. Enumerable.Range(0, pastInterventions).Select(Intervention),
        ];
        Matrix<double> step = rows.Aggregate((above, below) => above.Stack(below));
        return (step.SubMatrix(0, states, 0, states), step.SubMatrix(0, states, states, agents));
    }
}
