namespace AgentsSim.Design.Methods;

/// <summary>
/// A rough fit, renewed round by round, of the interventions that bring every agent to its target in one step. It is of use
/// long before the log determines the game, since it is the fit of least norm, and that is right in the directions in which
/// play has been growing. An agent answers only its own intervention, so all agents share one covariance, and a round costs
/// O(N²). It holds no prior in any unit.
/// </summary>
/// <param name="target">x*.</param>
/// <param name="scale">The size of the game's actions.</param>
/// <param name="sign">Which way a positive intervention is expected to move an action.</param>
internal sealed class InverseFit(double[] target, double scale, int sign)
{
    // The variance of a round's errors, in units of the scale: without any response at a bound, and with all at one.
    private const double CleanVariance = 1e-4, CutOffVariance = 3;

    private readonly int agents = target.Length;
    private readonly MatrixView covariance = MatrixView.Identity(target.Length + 1);

    // A column for each agent: the regressions of its intervention, and of its next error, on the actions.
    private readonly MatrixView ofInterventions = MatrixView.Zeros(target.Length + 1, target.Length);
    private readonly MatrixView ofErrors = MatrixView.Zeros(target.Length + 1, target.Length);

    // The energy of what those two leave unexplained, and its sum of products over all agents.
    private readonly double[] interventionEnergy = new double[target.Length], errorEnergy = new double[target.Length];
    private double agreement;
    private int rounds;

    /// <summary>Which way interventions move actions: as expected, unless the rounds clearly say otherwise.</summary>
    public int Sign => rounds > 2 && sign * agreement < -0.5 * Math.Sqrt(interventionEnergy.Sum() * errorEnergy.Sum())
        ? -sign
        : sign;

    /// <summary>Whether <see cref="Efforts"/> may lean on the average agent.</summary>
    public bool PoolsAgents { get; set; } = true;

    /// <summary>As <see cref="Efforts"/>, from each agent's own rounds alone.</summary>
    public double[] OwnEfforts() => Vectors.Of(
        agents, n => errorEnergy[n] > 0 ? (1 + (1.0 / rounds)) * Math.Sqrt(interventionEnergy[n] / errorEnergy[n]) : 0);

    /// <summary>
    /// For each agent, the size of the intervention that moves its action by 1. The first estimates lean on the average agent,
    /// and are raised: what the fit has yet to learn of the network passes for an effect of the interventions.
    /// </summary>
    public double[] Efforts()
    {
        if (!PoolsAgents)
            return OwnEfforts();
        double interventions = interventionEnergy.Average() / rounds;
        double errors = errorEnergy.Average() / rounds;
        return Vectors.Of(agents, n => errors > 0
            ? (1 + (1.0 / rounds)) * Math.Sqrt((interventionEnergy[n] + interventions) / (errorEnergy[n] + errors))
            : 0);
    }

    public double[] InterventionsAt(double[] actions)
    {
        (double[] regressors, double[] efforts, int direction) = (Regressors(actions), Efforts(), Sign);
        return Vectors.Of(agents, n => Spans.Dot(ofInterventions.Column(n), regressors)
            - (direction * efforts[n] * Spans.Dot(ofErrors.Column(n), regressors)));
    }

    /// <summary>Recursive least squares. <paramref name="cutOff"/> is the share of the responses that stood at a bound.</summary>
    public void Learn(double[] actions, double[] interventions, double[] responses, double cutOff)
    {
        double[] regressors = Regressors(actions);
        double[] gain = Vectors.Of(agents + 1, j => Spans.Dot(covariance.Column(j), regressors));
        double weight = 1 / (CleanVariance + (CutOffVariance * cutOff) + Math.Max(0, Vectors.Dot(regressors, gain)));
        for (int j = 0; j <= agents; j++)
            Spans.Add(covariance.Column(j), -weight * gain[j], gain);
        for (int n = 0; n < agents; n++)
        {
            double intervention = interventions[n] - Spans.Dot(ofInterventions.Column(n), regressors);
            double error = responses[n] - target[n] - Spans.Dot(ofErrors.Column(n), regressors);
            Spans.Add(ofInterventions.Column(n), weight * intervention, gain);
            Spans.Add(ofErrors.Column(n), weight * error, gain);
            interventionEnergy[n] += weight * intervention * intervention;
            errorEnergy[n] += weight * error * error;
            agreement += weight * intervention * error;
        }
        rounds++;
    }

    // The constant weighs as much as all the actions together.
    private double[] Regressors(double[] actions) =>
        Vectors.Of(agents + 1, j => j < agents ? (actions[j] - target[j]) / scale : Math.Sqrt(agents));
}
