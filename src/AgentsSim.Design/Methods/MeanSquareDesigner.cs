namespace AgentsSim.Design.Methods;

/// <summary>Dense gains for a game of any stability whose agents revise at random.</summary>
internal sealed class MeanSquareDesigner
{
    // Each step of the search costs N³, and there are hundreds.
    private const int MostSearched = 60, MostSteps = 200;

    // Keeps a strict inequality strict for a checker that rounds differently.
    private const double Inside = 1 - 1e-4;

    // Shares of the slowest agent's pace, by which the error is to fall each round; and weights on the use of the budget.
    private static readonly double[] Hastes = [0.2, 0.05, 0.01], Cautions = [1, 10, 100, 1000];

    private readonly RandomRevisionModel model;
    private readonly double[] paces;
    private readonly double[]? rho;

    private MeanSquareDesigner(RandomRevisionModel model)
    {
        this.model = model;
        paces = Vectors.Of(Agents, n => model.Chances[n] * (1 - model.Inertias[n]));
        (double[] uStar, double[]? errors) = model.SteadyStateInput;

        // A check on another processor may find u* elsewhere within its rounding error, so that is allowed for thrice.
        rho = Request.Options.Budget is { } budget
            ? Headroom.Of(budget, uStar, Vectors.Scaled(errors!, 3), Request.Log.Names)
            : null;
    }

    private DesignRequest Request => model.Request;

    private int Agents => Request.Agents;

    private IEnumerable<double> Decays => Hastes.Select(haste => Wording.RoundUp(1 - (haste * paces.Min()), 5));

    /// <summary>Null if the timing is of another kind, or the log does not determine the game.</summary>
    /// <exception cref="DesignException">The budget cannot hold u*.</exception>
    public static ControllerDesign? Design(DesignRequest request) =>
        RandomRevisionModel.Gather(request) is { SteadyStateInput.Errors: not null } model
            ? new MeanSquareDesigner(model).Best()
            : null;

    /// <summary>
    /// The Π with ĀᵀΠĀ + Σ pₙ(1 − pₙ)Πₙₙ gₙᵀgₙ + λ²W = λ²Π, by iteration. Null if the loop does not decay that fast.
    /// </summary>
    private static Matrix<double>? Cost(
        MatrixView steps, double[] chances, MatrixView weight, double decay, CancellationToken cancel)
    {
        MatrixView sped = Matrices.Scaled(RandomRevisionModel.MeanLoop(steps, chances), 1 / decay).T();
        Matrix<double> cost = weight.ToMatrix();
        for (int step = 0; step < MostSteps; step++)
        {
            Matrix<double> total = Matrices.Sum(weight, RandomRevisionModel.Variance(steps, chances, cost), 1 / (decay * decay));
            if (MatrixEquations.Lyapunov(sped, total, cancel) is not { } next)
                return null;
            if (Enumerable.Range(0, chances.Length).All(n => next[n, n] - cost[n, n] <= 1e-7 * next[n, n]))
                return next;
            cost = next;
        }
        return null;
    }

    private ControllerDesign? Best()
    {
        Request.Report("designing for random revisions");
        if (rho is null || Agents > MostSearched)
            return Decays.Select(Decoupled).FirstOrDefault(design => design is { Certified: true });
        return Cautions.Select(Sparing).Concat(Decays.Select(Decoupled)).OfType<ControllerDesign>()
            .Where(design => design.Certified)
            .MinBy(design => (Failures(design), design.Lyapunov!.StartValue));
    }

    // The regulator sees the very actions that agents respond to, so it can cancel the coupling. That leaves each agent a loop
    // of its own, to which a gain of a quarter of its pace gives a double pole.
    private ControllerDesign? Decoupled(double decay)
    {
        int n = Agents;
        MatrixView gain = MatrixView.Zeros(n, 2 * n), cost = MatrixView.Zeros(2 * n, 2 * n);
        ((MatrixView)Matrices.Scaled(model.Rows.Coupling, -1)).CopyTo(gain.ColumnRange(0, n));
        for (int agent = 0; agent < n; agent++)
        {
            double moving = 1 - model.Inertias[agent], onSum = gain[agent, n + agent] = paces[agent] / 4;
            var weight = new MatrixView([1, 0, 0, onSum * onSum], 2, 2);
            if (Cost(new([-moving, moving * onSum], 1, 2), [model.Chances[agent]], weight, decay, Request.Cancel) is not { } own)
                return null;
            (cost[agent, agent], cost[n + agent, n + agent]) = (own[0, 0], own[1, 1]);
            cost[agent, n + agent] = cost[n + agent, agent] = own[1, 0];
        }
        return Checked(Matrices.Scaled(gain, Vectors.Reciprocals(model.Rows.Slopes), null), cost, decay);
    }

    // The gains of least expected cost, where an intervention costs by its share of the agent's room in the budget.
    private ControllerDesign? Sparing(double caution)
    {
        int n = Agents;
        MatrixView inputs = MatrixView.Zeros(2 * n, n), states = MatrixView.Zeros(2 * n, 2 * n), efforts = MatrixView.Zeros(n, n);
        double typical = Vectors.Of(n, agent => rho![agent] * Math.Abs(model.Rows.Slopes[agent])).Min();
        for (int agent = 0; agent < n; agent++)
        {
            inputs[agent, agent] = paces[agent] * model.Rows.Slopes[agent];
            (states[agent, agent], states[n + agent, n + agent]) = (1, 0.05 * paces[agent] * paces[agent]);
            efforts[agent, agent] =
                caution * Math.Pow(Math.Max(typical / rho![agent], 0.03 * Math.Abs(model.Rows.Slopes[agent])), 2);
        }
        Matrix<double> open = RandomRevisionModel.MeanLoop(model.Steps(MatrixView.Zeros(n, 2 * n)), model.Chances);
        if (RandomRevisions.Riccati(open, inputs, states, efforts, model.Chances, Request.Cancel) is not { Gain: var gain })
            return null;
        Matrix<double> weight = Matrices.Sum(states, Matrices.Congruence(efforts, gain));
        return Decays.Select(decay =>
            Cost(model.Steps(gain), model.Chances, weight, decay, Request.Cancel) is { } cost ? Checked(gain, cost, decay) : null)
            .Where(design => design is { Certified: true }).MinBy(design => design!.Lyapunov!.StartValue);
    }

    private ControllerDesign? Checked(Matrix<double> gain, MatrixView cost, double decay)
    {
        if (CholeskyFactor.Of(cost)?.Inverse() is not { } x)
            return null;
        if (rho is not null)
        {
            double[] reach = Vectors.Diagonal(Matrices.Congruence(x, gain.T()));
            x = Matrices.Scaled(x, Inside * Vectors.Of(Agents, n => rho[n] * rho[n] / reach[n]).Min());
        }
        ControllerDesign design = new Candidate(DesignMethod.Structured, decay, gain, x) { Rho = rho }.ToDesign(model);
        return model.Certify(design with
        {
            Theorem = null,
            ModelAtRest = model.Rows.ModelAtRest(Request.Target),
            Appraise = model.Rows.Appraise,
            Certificate = new MeanSquareCertificate(design.Lyapunov!),
            TimingBounds = Request.Options.Timing,
            Timing = MeanSquareCertificate.Covered(Request.Options.Timing!),
        });
    }

    // Beyond its region the certificate says nothing, so gains are compared by play in the fitted game.
    private int Failures(ControllerDesign design) => Enumerable.Range(0, 16).Count(trial =>
    {
        RandomKey draws = RandomKey.FromSeed(trial, "revisions");
        IController controller = design.CreateController();
        double[] error = Vectors.Difference(Request.Start, Request.Target);
        double first = Spans.Largest(error);
        for (int round = 0; round < 200 / paces.Min() && Spans.Largest(error) > 0.01 * first; round++)
        {
            (double[] before, double[] pull) = (error, Dense.Multiply(model.Rows.Coupling, error));
            double[] u = controller.Intervene(Vectors.Sum(before, Request.Target));
            error = Vectors.Of(Agents, n => draws.Unit(n, round) >= model.Chances[n] ? before[n] : double.Lerp(
                pull[n] + (model.Rows.Slopes[n] * (u[n] - design.UStar![n])), before[n], model.Inertias[n]));
        }
        return !(Spans.Largest(error) <= 0.01 * first);
    });
}
