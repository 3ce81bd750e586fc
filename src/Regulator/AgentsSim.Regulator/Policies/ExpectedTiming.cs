namespace AgentsSim.Regulator.Policies;

/// <summary>The timing that the regulator expects to steer in, from its brief and its log alone. Pure.</summary>
internal static class ExpectedTiming
{
    /// <summary>A regulator that was told nothing expects the timing that its probe showed.</summary>
    public static IReadOnlyList<PlayFeature> Of(TimingBounds? told, CoveredTiming logged)
    {
        Timing expected = told is null ? AsLogged(logged) : AsTold(told);
        return [.. expected.Features()];
    }

    private static Timing AsLogged(CoveredTiming logged) => new()
    {
        NeighborDelay = new(logged.NeighborDelay.Min, logged.NeighborDelay.Max),
        InterventionDelay = new(logged.InterventionDelay.Min, logged.InterventionDelay.Max),
        ObservationDelay = new(logged.ObservationDelay.Min, logged.ObservationDelay.Max),
    };

    private static Timing AsTold(TimingBounds told)
    {
        DelayDraw draw = told.VaryingDelays ? DelayDraw.Message : DelayDraw.Agent;
        return new()
        {
            Mode = told.FreeClocks ? TimingMode.Free : TimingMode.Rounds,
            During = told.WhileProbing ? TimingScope.Always : TimingScope.Steering,
            NeighborDelay = new(0, told.NeighborDelay, draw),
            InterventionDelay = new(0, told.InterventionDelay, draw),
            ObservationDelay = new(0, told.ObservationDelay, draw),
            Activation = PerAgent.All(told.Activation),
            Loss = PerAgent.All(told.Loss),
            Inertia = PerAgent.All(told.Inertia),
        };
    }
}
