namespace AgentsSim.Design.Methods;

/// <summary>The interventions that each agent is probed with: the budget binds while probing too.</summary>
internal sealed record ProbeRange(double[] Low, double[] High)
{
    public static ProbeRange Of(ProbeRequest request)
    {
        (double Low, double High) Own(int agent) => request.Design.Budget is { } budget
            ? Within(request.Probe, budget.Min[agent], budget.Max[agent])
            : (request.Probe.Low, request.Probe.High);
        int agents = request.Target.Length;
        return new(Vectors.Of(agents, agent => Own(agent).Low), Vectors.Of(agents, agent => Own(agent).High));
    }

    /// <summary>Interventions from each agent's level, which runs from 0 (lowest) to 1 (highest).</summary>
    public double[] At(Func<int, double> level)
    {
        double[] interventions = new double[Low.Length];
        for (int agent = 0; agent < interventions.Length; agent++)
            interventions[agent] = Math.Min(High[agent], Low[agent] + ((High[agent] - Low[agent]) * level(agent)));
        return interventions;
    }

    // Clipping a range that lies outside the budget would leave a constant, which excites nothing: move it in instead.
    private static (double Low, double High) Within(ProbeSettings probe, double min, double max)
    {
        double width = probe.High - probe.Low;
        if (probe.High <= min)
            return (min, Math.Min(max, min + width));
        return probe.Low >= max ? (Math.Max(min, max - width), max) : (Math.Max(probe.Low, min), Math.Min(probe.High, max));
    }
}
