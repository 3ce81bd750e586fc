namespace AgentsSim.Design.Methods;

/// <summary>The O(N³) constructions.</summary>
internal sealed class StructuredMethod(ScaledGame game, IFittedResponses fit)
{
    // The state weights: one that leaves X well conditioned, and one that stretches it towards a distant start.
    private const double RoundEpsilon = 1e-3, StretchedEpsilon = 1e-5;

    // The check's rounding margin grows with N², and the slack that it must fit into with ε(1 − λ). This leaves a factor of 5.
    private const double LeastSlack = 1e-11;

    private const int LargeGame = 60;
    private const double Strictness = 0.005;

    // In H∞ design without a budget, an input weight that is next to nothing.
    private const double FreeInputs = 100;

    // Its state weights, as multiples of the noise's own: a brisk loop, then the most tolerant one.
    private static readonly double[] StateWeights = [1, 0.01];

    // Multiples of the balanced τ. Slow loops, whose regions are long, do best above it.
    private static readonly double[] Multipliers = [4, 1, 16];

    // Each search goes on from where the last one ended: that saves steps, and gives up little of its η.
    private (double Rate, MatrixView InputScale)? last;

    private DesignRequest Request => game.Request;

    private bool IsLarge => fit.Agents > LargeGame;

    // A step costs a Riccati equation, and the first few bring most of the gain.
    private int Steps => fit.Agents switch { <= 20 => 16, <= LargeGame => 8, <= 150 => 5, <= 500 => 3, _ => 2 };

    /// <summary>
    /// A rate to aim for, so that the inequalities hold strictly at <paramref name="decay"/>: it gives up a share of 1 − λ,
    /// which costs twice that share of η. It stays off 1, where the best gain would be none.
    /// </summary>
    public static double Tightened(double decay, double share) => Math.Min(0.999, decay * (1 - share * (1 - decay)));

    /// <summary>
    /// If the game settles by itself, only s = z − (I − M)⁻¹x needs steering. An L with LLᵀ = (λ⁻² − 1)·B⁻¹(I + (I − M)(I −
    /// M)ᵀ)B⁻ᵀ
    /// makes the region's shadow on s that of a ball, and η is then within a few percent of the best.
    /// </summary>
    public static Matrix<double> FirstInputScale(MatrixView coupling, MatrixView response, double rate)
    {
        MatrixView gap = Matrices.Shifted(coupling, -1);
        MatrixView root = CholeskyFactor.Of(Matrices.Shifted(Dense.Gram(gap.T), 1))?.Lower ?? MatrixView.Identity(gap.Rows);
        return Matrices.Scaled(LuFactor.Of(response)?.Solve(root) ?? root, Haste(rate));
    }

    /// <summary>Attempts at Theorem 1, the most wanted first.</summary>
    public IEnumerable<Candidate?> Stabilize(double decay, bool againstNoise)
    {
        yield return PolePlacement.Of(fit, game.Units, decay);
        foreach (double weight in againstNoise ? StateWeights : [])
            yield return Withstand(decay, weight);
    }

    /// <summary>Theorem 2, with the largest ball that can be found inside its region.</summary>
    public Candidate? Enlarge(double decay, double[] rho, bool againstNoise) =>
        Search(new(game.Plant, rho, Tightened(decay, Strictness), RoundEpsilon), decay, againstNoise, "enlarging the region");

    /// <summary>Attempts at Theorem 2 with a region that reaches out to the start, or as near to it as can be found.</summary>
    public IEnumerable<Candidate?> ReachForStart(double decay, double[] rho, bool againstNoise)
    {
        double rate = Tightened(decay, Strictness), least = LeastSlack * fit.Agents * fit.Agents / (1 - rate);
        Candidate? Reach(double epsilon) =>
            Search(new(game.Plant, rho, rate, epsilon) { Start = game.Start }, decay, againstNoise, "reaching for the start");

        yield return Reach(Math.Max(least, StretchedEpsilon));

        // A game that settles by itself comes back from anywhere: only floating point limits how long its region can be.
        if (!againstNoise && least < StretchedEpsilon / 10 && Spectrum.Radius(fit.Coupling) < rate)
            yield return Reach(least);
    }

    private static double Haste(double rate) => Math.Sqrt(1 / (rate * rate) - 1);

    // Theorem 1 for every game within the noise bound is an H∞ problem.
    private Candidate? Withstand(double decay, double stateWeight)
    {
        Request.Report($"designing against the noise at decay {Wording.Number(decay)}");
        Disturbance noise = game.Noise();
        double size = noise.Spread.Average(), rate = Tightened(decay, Strictness);
        Matrix<double> inputScale = Matrices.Scaled(FirstInputScale(rate: 0.5), FreeInputs / Math.Sqrt(size));
        return LowGain.Of(game.Plant, noise, inputScale, stateWeight * size, rate, Request.Cancel) is { } low
            ? game.Stabilized(DesignMethod.Structured, decay, low.X, Matrices.Scaled(low.RiccatiGain, -1), noise.Multiplier)
            : null;
    }

    private Candidate? Search(RegionSearch search, double decay, bool againstNoise, string aim)
    {
        Matrix<double> inputScale = last is var (rate, earlier)
            ? Matrices.Scaled(earlier, Haste(search.Decay) / Haste(rate))
            : FirstInputScale(search.Decay);
        void Report(int step) => Request.Report($"{aim} at decay {Wording.Number(decay)}", step, Steps);

        (LowGain Low, double Shortfall, double? Multiplier)? best = null;
        foreach (Disturbance? noise in againstNoise ? Disturbances() : [null])
        {
            if ((search with { Disturbance = noise }).Run(inputScale, Steps, Report, Request.Cancel) is var (low, shortfall)
                && !(shortfall >= best?.Shortfall))
                best = (low, shortfall, noise?.Multiplier);
            if (best is not null && IsLarge)
                break;
        }
        if (best is not var (chosen, value, multiplier))
            return null;
        last = (search.Decay, chosen.InputScale);

        // Gentle gains would crawl at a slow decay, and give up early on a start outside the region.
        bool bold = search.Start is not null && (value > 1 || decay > LockStepDesigner.UsualDecay);
        return game.Enclosed(DesignMethod.Structured, decay, chosen.X, chosen.Gain, search.Rho, multiplier, bold);
    }

    private IEnumerable<Disturbance?> Disturbances()
    {
        Disturbance balanced = game.Noise();
        return Multipliers.Select(factor => balanced.At(factor * balanced.Multiplier));
    }

    private Matrix<double> FirstInputScale(double rate) =>
        FirstInputScale(game.Plant.A.Block(0, fit.Agents, 0, fit.Agents), game.Plant.B.Block(0, fit.Agents, 0, fit.Agents), rate);
}
