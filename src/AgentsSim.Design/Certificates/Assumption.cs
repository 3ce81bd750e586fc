namespace AgentsSim.Design.Certificates;

/// <summary>Something that a certificate takes for granted, and the features of a run that this allows, by name.</summary>
internal sealed record Assumption(string Sentence, params string[] Allows)
{
    public static Assumption LinearResponses { get; } = new(
        "Responses are linear, and the agents' payoffs and links stay as they were in the log.", PlayFeature.LinearResponses);

    /// <summary>No assumption at all, and so no sentence: a fit finds the signs of the links.</summary>
    public static Assumption AnySigns { get; } = new("", PlayFeature.MixedSigns);

    /// <summary>Given all of a run's features, says in words what goes too far. By default nothing does.</summary>
    public Func<IReadOnlyList<PlayFeature>, string?> Excess { get; init; } = _ => null;

    public static Assumption NoiseWithin(double? bound) => bound is not (> 0 and { } most)
        ? new("Responses have no noise.")
        : new($"No response is off by more than the declared noise bound, {Wording.Number(most, 8)}.", FeatureNames.Noise)
        {
            Excess = features => features.Named(FeatureNames.Noise) is { } noise && noise.Most > most ? noise.Words : null,
        };

    /// <summary>Why a run lies outside the assumptions; null if it does not. A feature that none names is outside.</summary>
    public static Reason? FirstBreach(IReadOnlyList<Assumption> assumptions, IReadOnlyList<PlayFeature> features)
    {
        foreach (PlayFeature feature in features)
        {
            if (!assumptions.Any(assumption => assumption.Allows.Contains(feature.Name)))
                return Reasons.OutsideAssumptions(feature.Words, string.Join(" ", Sentences(assumptions)));
        }
        foreach (Assumption assumption in assumptions)
        {
            if (assumption.Excess(features) is { } excess)
                return Reasons.OutsideAssumptions(excess, assumption.Sentence);
        }
        return null;
    }

    public static IEnumerable<string> Sentences(IEnumerable<Assumption> assumptions) =>
        assumptions.Select(each => each.Sentence).Where(sentence => sentence != "");
}
