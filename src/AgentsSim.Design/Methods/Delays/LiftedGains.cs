namespace AgentsSim.Design.Methods;

/// <summary>
/// The Riccati constructions on a lifted plant. They work in units in which every state and input is an action.
/// </summary>
internal sealed class LiftedGains
{
    // The weights on the summed errors and on the remembered rounds, where the present actions have 1.
    private const double SumWeight = 0.1, MemoryWeight = 0.01;

    // The share of 1 − λ that is given up so that the inequalities hold strictly.
    private const double Strictness = 0.005;

    private readonly LiftedSystem lifted;
    private readonly DesignRequest request;
    private readonly double[] perUnit, activation;
    private readonly double[]? rho;
    private readonly Plant scaled;
    private readonly Matrix<double> coupling, response;

    /// <summary>With a budget, <paramref name="rho"/> is each agent's room in it.</summary>
    public LiftedGains(LiftedSystem lifted, double[] activation, DesignRequest request, double[]? rho)
    {
        (this.lifted, this.activation, this.request, this.rho) = (lifted, activation, request, rho);
        perUnit = Vectors.Reciprocals(lifted.Units);
        scaled = new(
            Matrices.Scaled(lifted.Plant.A, perUnit, lifted.Units), Matrices.Scaled(lifted.Plant.B, perUnit, lifted.InputUnits));
        coupling = lifted.Model.ActionLags.Aggregate((sum, lag) => Matrices.Sum(sum, lag));
        response = Matrices.Scaled(
            lifted.Model.InterventionLags.Aggregate((sum, lag) => Matrices.Sum(sum, lag)), null, lifted.InputUnits);
    }

    private int Agents => request.Agents;

    /// <summary>The linear-quadratic gain that reaches a decay rate, for play that the model predicts exactly.</summary>
    public Candidate? Brisk(double decay)
    {
        request.Report($"designing for decay {Wording.Number(decay)}");
        double rate = StructuredMethod.Tightened(decay, 2 * Strictness);
        RiccatiSolution? solution = MatrixEquations.Riccati(
            Matrices.Scaled(scaled.A, 1 / rate), Matrices.Scaled(scaled.B, 1 / rate),
            Weights(MatrixView.Identity(Agents)), MatrixView.Identity(Agents), request.Cancel);
        return solution is null ? null : Proved(solution.Gain, [decay]);
    }

    /// <summary>
    /// The linear-quadratic gain for an input weight of <paramref name="caution"/>, with the first of the decays that it
    /// reaches. Weighing the interventions that the summed errors call for gives all slow modes about the same rate.
    /// </summary>
    public Candidate? Cautious(double caution, IReadOnlyList<double> decays)
    {
        request.Report("designing cautious gains");
        Matrix<double> gap = Matrices.Scaled(Matrices.Shifted(coupling, -1), Vectors.Reciprocals(activation), null);
        MatrixView weights = Weights(Matrices.Shifted(Dense.Gram(gap), MemoryWeight));
        MatrixView effort = MatrixView.Identity(Agents, caution);
        RiccatiSolution? solution = activation.All(share => share == 1)
            ? MatrixEquations.Riccati(scaled.A, scaled.B, weights, effort, request.Cancel)
            : RandomRevisions.Riccati(scaled.A, scaled.B, weights, effort, activation, request.Cancel);
        return solution is null ? null : Proved(solution.Gain, decays);
    }

    /// <summary>Theorem 2, with a region that reaches as far towards the start as a state weight ε allows.</summary>
    public Candidate? Enclose(double decay, double epsilon, double[] uStar)
    {
        double[] memory = lifted.InitialMemory(request.Start);
        int pastActions = Agents * (lifted.Model.ActionLags.Length - 1);
        double Deviation(int i) =>
            (memory[i] - (i < pastActions ? request.Target : uStar)[i % Agents]) * perUnit[(2 * Agents) + i];
        double rate = StructuredMethod.Tightened(decay, Strictness);
        var search = new RegionSearch(scaled, Vectors.Of(Agents, n => rho![n] / lifted.InputUnits[n]), rate, epsilon)
        {
            Start = [.. Vectors.Difference(request.Start, request.Target), .. Vectors.Of(memory.Length, Deviation)],
        };
        int steps = scaled.States switch { <= 200 => 6, <= 600 => 3, _ => 2 };
        string phase = $"reaching for the start at decay {Wording.Number(decay)}";
        Matrix<double> inputScale = StructuredMethod.FirstInputScale(coupling, response, rate);
        return search.Run(inputScale, steps, step => request.Report(phase, step, steps), request.Cancel) is var (low, _)
            ? Candidate.WithinBudget(
                DesignMethod.Structured, decay, lifted.Plant, null, InLogUnits(low.X), GainInLogUnits(low.Gain), rho!)
            : null;
    }

    private MatrixView Weights(MatrixView onSums)
    {
        MatrixView weights = MatrixView.Identity(scaled.States, MemoryWeight);
        MatrixView.Identity(Agents).CopyTo(weights.Block(0, Agents, 0, Agents));
        ((MatrixView)Matrices.Scaled(onSums, SumWeight)).CopyTo(weights.Block(Agents, Agents, Agents, Agents));
        return weights;
    }

    // X = LXLᵀ/λ² + I leaves a slack of I. Under a budget the region is one in which nothing saturates (Z = −KX), and the
    // sector inequality then asks only that BSBᵀ/2 fit in that slack.
    private Candidate? Proved(Matrix<double> gain, IReadOnlyList<double> decays)
    {
        Matrix<double> loop = scaled.ClosedLoop(gain);
        foreach (double decay in decays)
        {
            Matrix<double> sped = Matrices.Scaled(loop, 1 / StructuredMethod.Tightened(decay, Strictness));
            if (MatrixEquations.Lyapunov(sped, MatrixView.Identity(scaled.States), request.Cancel) is not { } x)
                continue;
            var candidate = new Candidate(DesignMethod.Structured, decay, GainInLogUnits(gain), InLogUnits(x));
            if (rho is null)
                return candidate;
            double sector = 1 / Spectrum.Greatest(Dense.Gram(scaled.B));
            return candidate.Touching(rho, Matrices.Scaled(Dense.Multiply(candidate.K, candidate.X), -1),
                Vectors.Of(Agents, n => sector * lifted.InputUnits[n] * lifted.InputUnits[n]));
        }
        return null;
    }

    private Matrix<double> InLogUnits(Matrix<double> x) => Matrices.Scaled(x, lifted.Units, lifted.Units);

    private Matrix<double> GainInLogUnits(Matrix<double> gain) => Matrices.Scaled(gain, lifted.InputUnits, perUnit);
}
