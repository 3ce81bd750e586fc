namespace AgentsSim.Design.Identification;

/// <summary>
/// How far a least-squares fit of a noisy log can be off. An agent's prediction errs by at most its radius times its reach, and
/// under independent noise by about the noise's standard deviation times its reach.
/// </summary>
internal interface IFitError
{
    double[] Radii { get; }

    /// <summary>For each agent, how far these regressors lie beyond what the log pins down.</summary>
    /// <param name="constant">1 for a round, and 0 for the difference between two.</param>
    /// <param name="actions">x(k).</param>
    /// <param name="interventions">u(k).</param>
    double[] Reach(double constant, double[] actions, double[] interventions);

    /// <summary>For each agent, the reach of a unit of its own intervention.</summary>
    double[] ReachOfSlopes();
}
