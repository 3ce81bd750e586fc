namespace AgentsSim.Design.Certificates;

/// <summary>The features of a run that some certificate allows.</summary>
internal static class FeatureNames
{
    public const string NeighborDelay = "neighbor_delay";
    public const string InterventionDelay = "intervention_delay";
    public const string ObservationDelay = "observation_delay";
    public const string Inertia = "inertia";
    public const string Noise = "noise";
    public const string VaryingNeighborDelay = "varying_neighbor_delay";
    public const string VaryingInterventionDelay = "varying_intervention_delay";
    public const string Loss = "loss";
    public const string Activation = "activation";
    public const string RoundRobin = "round_robin";
    public const string OneAtATime = "one_at_a_time";
    public const string Bounds = PlayFeature.Bounds;

    public static bool IsTiming(string name) => name is NeighborDelay or InterventionDelay or ObservationDelay or Inertia
        or VaryingNeighborDelay or VaryingInterventionDelay or Loss or Activation or RoundRobin or OneAtATime;

    public static PlayFeature? Named(this IReadOnlyList<PlayFeature> features, string name) =>
        features.FirstOrDefault(feature => feature.Name == name);
}
