namespace AgentsSim.Design.Methods;

/// <summary>
/// The random probe, a few rounds longer than any agent has unknowns. So short a log cannot average out noise, so one that
/// turns out not to be exact goes on for as long as a noisy one would.
/// </summary>
internal sealed class SparseProbe(ProbeRequest request) : IProbePlan
{
    // Noise and irregular timing show in any agent, and the design tests them all.
    private const int MostTested = 32;

    private readonly RandomProbe brief = new(request), extended = new(request with { Design = Noisy(request.Design) });
    private readonly bool mayExtend = SparseNeeds.Obstacle(request.Target.Length, Noisy(request.Design)) is null;
    private bool? isExact;

    public ProbeOutlook Outlook => isExact == false ? extended.Outlook : brief.Outlook;

    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round) =>
        IsComplete(episodes) ? null : extended.NextInterventions(episodes, round);

    public bool IsComplete(IReadOnlyList<Episode> episodes) =>
        brief.IsComplete(episodes) && (!mayExtend || extended.IsComplete(episodes) || (isExact ??= IsExact(episodes)));

    // Only that there is a bound matters for the length of a probe.
    private static DesignOptions Noisy(DesignOptions options) => options with { NoiseBound = 1 };

    // It looks only at the rounds of the brief probe, so the answer can be kept, and a resumed probe gives the same.
    private bool IsExact(IReadOnlyList<Episode> episodes)
    {
        int agents = request.Target.Length, tested = Math.Min(agents, MostTested);
        Transition[] rounds = [.. Transition.Of(new(new NumberedNames(agents), episodes))
            .Where((round, k) => round.Continues || k == 0).Take(SparseNeeds.RecommendedRounds(request.Design))];
        return Enumerable.Range(0, tested).All(i =>
            AgentRegression.Of(request.Design.Network!, (int)((long)i * agents / tested), rounds, default) is { IsExact: true });
    }
}
