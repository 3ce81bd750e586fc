namespace AgentsSim.Protocol.Settings;

public enum TimingMode { Rounds, Free }

public enum TimingScope { Always, Steering }

/// <summary>Who revises in a round: each by its own chance, one after another in order, or one picked at random.</summary>
public enum ActivationOrder { Chance, RoundRobin, OneAtATime }

/// <summary>How play departs from the paper's lock step. The defaults are the paper's.</summary>
public sealed record Timing
{
    public TimingMode Mode { get; init; }
    public TimingScope During { get; init; }
    public Delay NeighborDelay { get; init; } = Delay.None;
    public Delay InterventionDelay { get; init; } = Delay.None;
    public Delay ObservationDelay { get; init; } = Delay.None;
    public ActivationOrder ActivationOrder { get; init; }
    public PerAgent Activation { get; init; } = PerAgent.All(1);
    public PerAgent Loss { get; init; } = PerAgent.All(0);
    public PerAgent Inertia { get; init; } = PerAgent.All(0);
    public PerAgent Noise { get; init; } = PerAgent.All(0);
    public FreeClocks Clocks { get; init; } = new();

    public bool HasDelay => NeighborDelay.Max > 0 || InterventionDelay.Max > 0 || ObservationDelay.Max > 0;

    public bool EveryoneRevises => ActivationOrder == ActivationOrder.Chance && Activation.AllEqual(1);

    public bool IsLockStep =>
        Mode == TimingMode.Rounds && !HasDelay && EveryoneRevises && Loss.AllEqual(0) && Inertia.AllEqual(0) && Noise.AllEqual(0);
}

/// <summary>The wall clocks of free mode, in seconds between two ticks.</summary>
public sealed record FreeClocks
{
    public PerAgent AgentPeriod { get; init; } = PerAgent.All(0.01);
    public double RegulatorPeriod { get; init; } = 0.01;
}
