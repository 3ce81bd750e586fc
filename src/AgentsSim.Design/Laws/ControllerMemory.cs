namespace AgentsSim.Design.Laws;

/// <summary>
/// A term Gain·h of the law, for h = [x(k−1) … x(k−Actions); u(k−1) … u(k−Interventions)], with u as it was issued.
/// </summary>
internal sealed record ControllerMemory(int Actions, int Interventions, Matrix<double> Gain, double[] Initial)
{
    /// <summary>The h of rounds that were all alike.</summary>
    public double[] AtRest(double[] actions, double[] interventions) =>
        [.. Repeated(actions, Actions), .. Repeated(interventions, Interventions)];

    private static IEnumerable<double> Repeated(double[] round, int times) =>
        Enumerable.Repeat(round, times).SelectMany(values => values);
}
