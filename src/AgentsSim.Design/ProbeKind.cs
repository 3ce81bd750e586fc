namespace AgentsSim.Design;

/// <summary>The probes that a regulator plays.</summary>
public enum ProbeKind
{
    /// <summary>Interventions that vary in every round, as in the paper.</summary>
    Random,

    /// <summary>Episodes of two rounds from one start, which bound the coupling without identifying the network.</summary>
    Positive,

    /// <summary>Interventions that are each held until play is at rest.</summary>
    Holds,

    /// <summary>A few episodes that give estimates, however many agents there are.</summary>
    Estimating,
}
