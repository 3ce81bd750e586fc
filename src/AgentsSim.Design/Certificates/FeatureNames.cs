namespace AgentsSim.Design.Certificates;

/// <summary>The features of a run that some certificate allows.</summary>
internal static class FeatureNames
{
    public const string NeighborDelay = "neighbor_delay";
    public const string InterventionDelay = "intervention_delay";
    public const string ObservationDelay = "observation_delay";
    public const string Inertia = "inertia";
    public const string Noise = "noise";
    public const string Bounds = "bounds";

    public static PlayFeature? Named(this IReadOnlyList<PlayFeature> features, string name) =>
        features.FirstOrDefault(feature => feature.Name == name);
}
