namespace AgentsSim.Design.Goals;

/// <summary>
/// An interior point never reaches a limit, and leaves a small multiplier on every one. This takes the constraints that seem to
/// bind as equations, and solves the optimality conditions for them by Newton's method, to the last few digits.
/// </summary>
internal sealed class Polish(ConeProgram program, ConeSolution rough, CancellationToken cancel)
{
    private const int MostGuesses = 8;
    private const int Steps = 12;

    // A penalty on the equations and a pull to the last point give a step even where the solution or its prices are not unique.
    private const double Penalty = 1e6;
    private const double Pull = 1e-6;

    private const double Negligible = 1e-11;

    private readonly double[] levels = program.Levels();

    /// <summary>The polished solution. If the constraints that bind were not found, it is the last try.</summary>
    public ConeSolution Run()
    {
        double[] excesses = At(rough.Point).Excesses;
        bool[] binds = [.. rough.Multipliers.Zip(excesses, (multiplier, excess) => multiplier > -excess)];
        ConeSolution polished = rough;
        for (int guess = 0; guess < MostGuesses; guess++)
        {
            polished = WithEquations(binds);
            excesses = At(polished.Point).Excesses;
            double[] multipliers = polished.Multipliers;
            bool[] next = [.. binds.Select((bound, i) => bound ? multipliers[i] >= -Negligible : excesses[i] > Negligible)];
            if (next.SequenceEqual(binds))
                break;
            binds = next;
        }
        return polished with { Multipliers = Array.ConvertAll(polished.Multipliers, each => each > Negligible ? each : 0) };
    }

    private ConeSolution WithEquations(bool[] binds)
    {
        double[] y = [.. rough.Point];
        double[] multipliers = Vectors.Of(binds.Length, i => binds[i] ? rough.Multipliers[i] : 0);
        double[] penalties = Vectors.Of(binds.Length, i => binds[i] ? Penalty / SquaredSlope(i, y) : 0);
        CholeskyFactor? factor = null;
        for (int step = 0; step < Steps; step++)
        {
            Linearized here = At(y);

            // A ball's normal turns in the first steps, and then hardly at all.
            if (step == 0 || (step <= 2 && program.Balls.Length > 0))
                factor = Factor(here, multipliers, penalties);
            if (factor is null)
                break;
            double[] charges = Vectors.Of(binds.Length, i => multipliers[i] + (penalties[i] * here.Excesses[i]));
            double[] gradient = Vectors.Sum(Dense.Multiply(program.Curvature, y), program.Cost);
            double[] change = factor.Solve(Spans.Sum(-1, gradient, -1, Charged(here, charges)));
            double[] moved = program.Times(change);
            for (int i = 0; i < binds.Length; i++)
            {
                Range cone = program.ConeOf(i);
                multipliers[i] = charges[i] + (penalties[i] * Spans.Dot(here.Normals.AsSpan(cone), moved.AsSpan(cone)));
            }
            Spans.Add(y, 1, change);
        }
        return new(ConeStatus.Solved, y, multipliers);
    }

    private double SquaredSlope(int constraint, double[] y)
    {
        if (constraint >= program.Halfspaces.Length)
        {
            double[] normal = NormalOfBall(At(y), constraint);
            return Math.Max(Vectors.Dot(normal, normal), Negligible);
        }
        return Math.Pow(program.Halfspaces[constraint].Factor, 2);
    }

    private double[] NormalOfBall(Linearized here, int constraint) => Dense.Multiply(
        program.Balls[constraint - program.Halfspaces.Length].Map.T, here.Normals.AsSpan(program.ConeOf(constraint))[1..]);

    private CholeskyFactor? Factor(Linearized here, double[] multipliers, double[] penalties)
    {
        int first = program.Halfspaces.Length;
        double[] weights = [.. penalties[..first], .. multipliers[first..].Select(each => Math.Max(0, each))];
        double[] Normal(int ball) => Vectors.Scaled(NormalOfBall(here, ball), Math.Sqrt(penalties[ball]));
        return program.Factor(weights, [.. Enumerable.Range(first, program.Balls.Length).Select(Normal)], Pull, cancel);
    }

    // The sum of the constraints' gradients, each times its charge.
    private double[] Charged(Linearized here, double[] charges)
    {
        double[] z = [.. here.Normals];
        for (int i = 0; i < charges.Length; i++)
            Spans.Scale(z.AsSpan(program.ConeOf(i)), charges[i]);
        return program.TransposedTimes(z);
    }

    // A ball counts as ½(‖Map·y − Centre‖² − 1) ≤ 0, which has the same multiplier as its cone.
    private Linearized At(double[] y)
    {
        double[] normals = Vectors.Difference(program.Times(y), levels);
        double[] excesses = new double[program.Constraints];
        for (int i = 0; i < excesses.Length; i++)
        {
            Span<double> cone = normals.AsSpan(program.ConeOf(i));
            excesses[i] = i < program.Halfspaces.Length ? cone[0] : (Spans.Dot(cone[1..], cone[1..]) - 1) / 2;
            cone[0] = 1;
        }
        return new(excesses, normals);
    }

    /// <summary>How far each constraint is passed, and its gradient with respect to Ay.</summary>
    private sealed record Linearized(double[] Excesses, double[] Normals);
}
