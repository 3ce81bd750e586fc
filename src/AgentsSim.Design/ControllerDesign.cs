namespace AgentsSim.Design;

/// <summary>
/// PI gains with their certificate. Steering is u = sat(Kx·x + Kz·z) and z ← z + x* − x, from z = <see cref="Z0"/>.
/// Safe to share between threads, provided that nobody changes its arrays or matrices.
/// </summary>
public sealed record ControllerDesign
{
    internal ControllerDesign(DesignMethod method, IControlLaw law, double[] target) =>
        (Method, Law, Target) = (method, law, target);

    /// <summary>The method that found the gains; never <see cref="DesignMethod.Auto"/>.</summary>
    public DesignMethod Method { get; internal init; }

    /// <summary>The paper's theorem behind the design: 1 without a budget, 2 with one, null for any other proof.</summary>
    public int? Theorem { get; internal init; }

    /// <summary>Whether the theorem's inequalities were checked on the log, and hold.</summary>
    public bool Certified { get; internal init; }

    /// <summary>Why the design is not certified, and what would help.</summary>
    public string? WhyNotCertified { get; internal init; }

    /// <summary>Whether convergence from <see cref="Start"/> is certified. Under a budget, only a region is.</summary>
    public bool StartCertified { get; internal init; }

    /// <summary>The rate λ: the error, measured by <see cref="X"/>, shrinks at least by this factor each round.</summary>
    public double Decay { get; internal init; }

    /// <summary>The gain on the actions.</summary>
    public Matrix<double> Kx => Law.Kx;

    /// <summary>The gain on the summed errors.</summary>
    public Matrix<double> Kz => Law.Kz;

    /// <summary>
    /// The paper's Ξ₀Θ. With δ = [x − x*; z − z*], δᵀX⁻¹δ falls each round; under a budget, wherever it is at most 1.
    /// </summary>
    public Matrix<double>? X => Lyapunov?.X;

    /// <summary>The matrix Z of Theorem 2.</summary>
    public Matrix<double>? Z => Lyapunov?.Z;

    /// <summary>The diagonal of the matrix S of Theorem 2.</summary>
    public double[]? S => Lyapunov?.S;

    /// <summary>The interventions u* that hold the agents at the target, as estimated from the log.</summary>
    public double[]? UStar { get; internal init; }

    /// <summary>How far the true u* can be from <see cref="UStar"/>, per agent. Null if the log gives no bound.</summary>
    public double[]? UStarError { get; internal init; }

    /// <summary>
    /// For a log that does not fit exactly: the standard errors of <see cref="UStar"/>, if the fitted model is the right one and
    /// its errors are independent from round to round.
    /// </summary>
    public double[]? UStarStandardError { get; internal init; }

    /// <summary>For a log that does not fit exactly: how far to trust the fit.</summary>
    public FitQuality? Fit { get; internal init; }

    /// <summary>The summed errors to start from: those that put <see cref="Start"/> deepest inside the region.</summary>
    public double[] Z0 => Law.Z0;

    /// <summary>Under a budget: every state within a distance of √η from the equilibrium is in the region.</summary>
    public double? Eta => Lyapunov?.Eta;

    /// <summary>Under a budget: the room between u* and the nearer limit, less <see cref="UStarError"/>.</summary>
    public double[]? Rho => Lyapunov?.Rho;

    /// <summary>The actions x* to steer to.</summary>
    public double[] Target { get; internal init; }

    /// <summary>Null unless <see cref="Target"/> was chosen for a goal.</summary>
    public GoalChoice? Goal { get; internal init; }

    /// <summary>The actions that steering starts from.</summary>
    public double[]? Start { get; internal init; }

    /// <summary>The limits of the interventions, if any.</summary>
    public Budget? Budget { get; internal init; }

    /// <summary>The limits of the actions, if any. The certificate then covers only a region in which none binds.</summary>
    public ActionBounds? Bounds { get; internal init; }

    /// <summary>A positive intervention is a tax: in the gains, u*, the budget and the model.</summary>
    public bool Taxes { get; internal init; }

    /// <summary>The declared network that the design rests on, if any.</summary>
    public KnownNetwork? Network => (Certificate as NetworkCertificate)?.Network;

    /// <summary>The largest delay that the design allowed for.</summary>
    public int MaxDelay { get; internal init; }

    /// <summary>The declared bound on the errors in the log. A certificate covers every game within it.</summary>
    public double? NoiseBound { get; internal init; }

    /// <summary>The root mean square of what the fitted game leaves unexplained in the log, for the worst agent.</summary>
    public double? Residual { get; internal init; }

    /// <summary>If the log does not fit exactly, or within <see cref="NoiseBound"/>: a bound that it would fit.</summary>
    public double? SuggestedNoiseBound { get; internal init; }

    /// <summary>The time that the design and its check took.</summary>
    public double Seconds { get; internal init; }

    /// <summary>What the user should know before steering.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The timing that the certificate covers.</summary>
    public CoveredTiming Timing { get; internal init; } = CoveredTiming.LockStep;

    /// <summary>The constant delays that the loop tolerates. Worked out on first use; null if the game is too large.</summary>
    public DelayMargins? Margins => LazyMargins?.Value;

    /// <summary>What the certificate promises and assumes, in words. Null unless <see cref="Certified"/>.</summary>
    public CertificateStatement? Statement => Certified ? Certificate?.StatementFor(this) : null;

    /// <summary>The bounds on the timing that the gains were made for, if they were made for any.</summary>
    public TimingBounds? TimingBounds { get; internal init; }

    /// <summary>If method auto chose by the timing: what it chose, and why.</summary>
    public string? Choice { get; internal init; }

    /// <summary>
    /// Null unless this is the self-tuning law. That law has no fixed gains, so <see cref="Kx"/> and <see cref="Kz"/> are zero:
    /// steer by <see cref="CreateController"/>.
    /// </summary>
    public SelfTuningSettings? SelfTuning => (Law as SelfTuningLaw)?.Settings;

    /// <summary>The gains rest on an estimate by which the game is unstable without them.</summary>
    internal bool HoldsUnstableGame { get; init; }

    /// <summary>The log's episodes before this one are a probe that was given up, and no part of the design.</summary>
    internal int FirstEpisode { get; init; }

    /// <summary>The fields of a loaded design's file that its kind of certificate has no use for.</summary>
    internal IReadOnlyList<string> ForeignFields { get; init; } = [];

    /// <summary>The game that was fitted to the log, if the method fits one.</summary>
    public FittedModel? Model { get; internal init; }

    /// <summary>The summed errors z* at the equilibrium, for a design with an <see cref="X"/>.</summary>
    public double[]? ZStar => Lyapunov?.ZStar;

    /// <summary>A game with the fitted equilibria, from a method that fits no <see cref="Model"/>. It is not stored.</summary>
    internal FittedModel? ModelAtRest { get; init; }

    /// <summary>Put off until the design is chosen from among its candidates.</summary>
    internal Func<Appraisal?>? Appraise { get; init; }

    internal IControlLaw Law { get; init; }

    /// <summary>The proof that was attempted; <see cref="Certified"/> says whether it holds.</summary>
    internal ICertificate? Certificate { get; init; }

    internal LyapunovCertificate? Lyapunov => (Certificate as NetworkCertificate)?.Proof ?? Certificate as LyapunovCertificate;

    internal Lazy<DelayMargins?>? LazyMargins { get; init; }

    /// <summary>The certificate covers only the starts with V ≤ 1.</summary>
    internal bool IsRegional => Lyapunov is not null && (Budget is not null || Bounds is not null);

    internal bool LogFits => SuggestedNoiseBound is null;

    internal int Agents => Target.Length;

    /// <summary>A controller at the start of steering, or where <see cref="IController.SaveState"/> left one.</summary>
    /// <exception cref="InputException">The saved state belongs to another design.</exception>
    public IController CreateController(double[]? savedState = null) => new Controller(this, savedState);

    /// <summary>Null if the design is certified, and its certificate names every one of a run's features.</summary>
    public Reason? ReasonNotCovered(IReadOnlyList<PlayFeature> features)
    {
        if (SelfTuning is not null)
            return Reasons.SelfTuning;
        if (features.Named(PlayFeature.Formula) is { } formula)
            return Reasons.CustomResponse(formula.Words);
        if (!Certified || Certificate is null)
            return Reasons.FailedCheck(WhyNotCertified);
        return Assumption.FirstBreach([.. Certificate.Assumptions(this)], features);
    }

    /// <summary>The words of <see cref="ReasonNotCovered"/>.</summary>
    public string? WhyNotCovered(IReadOnlyList<PlayFeature> features) => ReasonNotCovered(features)?.Words;

    /// <summary>δᵀX⁻¹δ as a function of the actions and of the controller's saved state. Null if there is no X.</summary>
    public Func<double[], double[], double>? LyapunovFunction()
    {
        if (X is null || ZStar is null || UStar is null)
            return null;
        double[] equilibrium = [.. Target, .. ZStar, .. Law.Memory?.AtRest(Target, UStar) ?? []];
        if (AgentBlocks.Of(X) is { } blocks)
            return (actions, state) => blocks.Value(Vectors.Difference([.. actions, .. state], equilibrium));
        if (!X.Storage.IsDense || CholeskyFactor.Of(X) is not { } factor)
            return null;
        return (actions, state) =>
        {
            double[] deviation = Vectors.Difference([.. actions, .. state], equilibrium);
            return Vectors.Dot(deviation, factor.Solve(deviation));
        };
    }

    /// <summary>The same gains, steering to another target within another budget, with no claim made for them.</summary>
    public ControllerDesign Retargeted(double[] target, Budget? budget) =>
        Uncertified("The gains were made for another target or budget.") with { Target = target, Budget = budget, Goal = null };

    /// <summary>The same gains, with no claim made for them.</summary>
    public ControllerDesign Uncertified(string reason) => this.MarkedBy(Verdict.Fails(reason), coversStart: false);
}
