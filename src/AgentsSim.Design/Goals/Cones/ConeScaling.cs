namespace AgentsSim.Design.Goals;

/// <summary>
/// The Nesterov–Todd scaling W of a primal point s and a dual point z, for which Wz = W⁻¹s = λ, and the arithmetic of the cones.
/// A halfspace is a second-order cone of one entry, so one set of formulas serves all.
/// </summary>
internal sealed class ConeScaling
{
    private readonly Range[] cones;

    // In each cone, W is η times the hyperbolic rotation that takes the cone's axis to w.
    private readonly double[] etas;
    private readonly double[] w;

    public ConeScaling(Range[] cones, double[] s, double[] z)
    {
        this.cones = cones;
        etas = new double[cones.Length];
        w = new double[s.Length];
        foreach ((int index, Range cone) in cones.Index())
        {
            ReadOnlySpan<double> primal = s.AsSpan(cone);
            ReadOnlySpan<double> dual = z.AsSpan(cone);
            double primalDepth = Depth(primal);
            double dualDepth = Depth(dual);
            double twiceGamma = Math.Sqrt(2 * (1 + (Spans.Dot(primal, dual) / (primalDepth * dualDepth))));
            Span<double> own = w.AsSpan(cone);
            Spans.Add(own[1..], 1 / (primalDepth * twiceGamma), primal[1..]);
            Spans.Add(own[1..], -1 / (dualDepth * twiceGamma), dual[1..]);
            own[0] = Math.Sqrt(1 + Spans.Dot(own[1..], own[1..]));
            etas[index] = Math.Sqrt(primalDepth / dualDepth);
        }
        Lambda = Times(z);
    }

    public double[] Lambda { get; }

    /// <summary>1/η² of each cone. Below its first entry, W⁻² is that times I + 2·<see cref="Tilt"/>·Tiltᵀ.</summary>
    public double[] Weights => Array.ConvertAll(etas, eta => 1 / (eta * eta));

    public ReadOnlySpan<double> Tilt(int cone) => w.AsSpan(cones[cone])[1..];

    /// <summary>Wv.</summary>
    public double[] Times(double[] v) => Rotated(v, sign: 1);

    /// <summary>W⁻¹v.</summary>
    public double[] InverseTimes(double[] v) => Rotated(v, sign: -1);

    /// <summary>The Jordan product a∘b, less <paramref name="shift"/> times its identity.</summary>
    public double[] Product(double[] a, double[] b, double shift = 0)
    {
        double[] product = new double[a.Length];
        foreach (Range cone in cones)
        {
            int first = cone.Start.Value;
            product[first] = Spans.Dot(a.AsSpan(cone), b.AsSpan(cone)) - shift;
            for (int i = first + 1; i < cone.End.Value; i++)
                product[i] = (a[first] * b[i]) + (b[first] * a[i]);
        }
        return product;
    }

    /// <summary>The v with λ∘v = <paramref name="product"/>.</summary>
    public double[] OverLambda(double[] product)
    {
        double[] v = new double[product.Length];
        foreach (Range cone in cones)
        {
            int first = cone.Start.Value;
            double depth = Depth(Lambda.AsSpan(cone));
            v[first] = HyperbolicDot(Lambda.AsSpan(cone), product.AsSpan(cone)) / (depth * depth);
            for (int i = first + 1; i < cone.End.Value; i++)
                v[i] = (product[i] - (v[first] * Lambda[i])) / Lambda[first];
        }
        return v;
    }

    /// <summary>One over the longest step from λ along a direction that stays in the cones; at most 0 if all do.</summary>
    public double Steepness(double[] direction)
    {
        double steepest = 0;
        foreach (Range cone in cones)
        {
            ReadOnlySpan<double> lambda = Lambda.AsSpan(cone);
            ReadOnlySpan<double> step = direction.AsSpan(cone);
            double depth = Depth(lambda);
            double along = HyperbolicDot(lambda, step) / depth;
            double across = Spans.Norm(Spans.Sum(1, step[1..], -(along + step[0]) / (lambda[0] + depth), lambda[1..]));
            steepest = Math.Max(steepest, (across - along) / depth);
        }
        return steepest;
    }

    private static double HyperbolicDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        (a[0] * b[0]) - Spans.Dot(a[1..], b[1..]);

    // The root of v₀² − ‖v₁‖², factored so that it keeps its digits near the cone's surface.
    private static double Depth(ReadOnlySpan<double> v)
    {
        double radius = Math.Sqrt(Spans.Dot(v[1..], v[1..]));
        return Math.Sqrt((v[0] - radius) * (v[0] + radius));
    }

    private double[] Rotated(double[] v, int sign)
    {
        double[] rotated = new double[v.Length];
        for (int index = 0; index < cones.Length; index++)
        {
            Range cone = cones[index];
            int first = cone.Start.Value;
            double scale = sign > 0 ? etas[index] : 1 / etas[index];
            double overlap = Spans.Dot(Tilt(index), v.AsSpan(cone)[1..]);
            double pull = (sign * v[first]) + (overlap / (1 + w[first]));
            rotated[first] = scale * ((w[first] * v[first]) + (sign * overlap));
            for (int i = first + 1; i < cone.End.Value; i++)
                rotated[i] = scale * (v[i] + (pull * w[i]));
        }
        return rotated;
    }
}
