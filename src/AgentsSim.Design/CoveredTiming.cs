namespace AgentsSim.Design;

/// <summary>The shortest and the longest of some delays, in rounds.</summary>
/// <param name="Min">The shortest.</param>
/// <param name="Max">The longest.</param>
public readonly record struct DelayRange(int Min, int Max)
{
    internal static DelayRange Of(IEnumerable<int> delays) =>
        delays.ToArray() is [_, ..] all ? new(all.Min(), all.Max()) : default;

    internal string InWords => Min == Max ? $"{Max}" : $"{Min} to {Max}";
}

/// <summary>
/// The timing of play that a certificate covers: the very delays that the log was taken under, neither longer nor shorter.
/// A log that begins mid-play cannot tell an observation delay from an intervention delay, and names their sum as the latter.
/// </summary>
/// <param name="Description">The timing, in words.</param>
/// <param name="NeighborDelay">Over the links.</param>
/// <param name="InterventionDelay">Over the agents.</param>
/// <param name="ObservationDelay">Over the agents.</param>
public sealed record CoveredTiming(
    string Description, DelayRange NeighborDelay = default, DelayRange InterventionDelay = default,
    DelayRange ObservationDelay = default)
{
    internal static CoveredTiming LockStep { get; } = new("lock step: everyone revises in every round, without delay");

    /// <summary>Whether anything arrives late.</summary>
    public bool HasDelay => NeighborDelay.Max + InterventionDelay.Max + ObservationDelay.Max > 0;

    internal static CoveredTiming Logged(DelayRange neighbor, DelayRange intervention, DelayRange observation)
    {
        var timing = new CoveredTiming(
            "everyone revises in every round, with the constant delays of the log " +
            $"(neighbors {neighbor.InWords}, interventions {intervention.InWords}, observations {observation.InWords})",
            neighbor, intervention, observation);
        return timing.HasDelay ? timing : LockStep;
    }

    /// <summary>This timing, for a run whose own probe gave the log.</summary>
    internal Assumption AsAssumption(double? noiseBound) => new(
        $"Timing: {Description}. Any inertia is as in the log.",
        FeatureNames.NeighborDelay, FeatureNames.InterventionDelay, FeatureNames.ObservationDelay, FeatureNames.Inertia)
    {
        Excess = features => Departure(features, noiseBound),
    };

    private string? Departure(IReadOnlyList<PlayFeature> features, double? noiseBound)
    {
        if (features.FirstOrDefault(each => each.OnlyWhileSteering && each.Name != FeatureNames.Noise) is { } unseen)
            return $"{unseen.Words} while steering, which the probe did not have";
        DelayRange Played(string name) => features.Named(name) is { } delay ? new((int)delay.Least, (int)delay.Most) : default;
        var played = new CoveredTiming(
            "", Played(FeatureNames.NeighborDelay), Played(FeatureNames.InterventionDelay),
            Played(FeatureNames.ObservationDelay));

        // Within a noise bound, a weak link's delay can pass for noise.
        return !CouldBeLoggedUnder(played) || (played.HasDelay && noiseBound > 0) ? "other delays" : null;
    }

    // Each link's delay is the agents' own business, so only the ranges can be compared.
    private bool CouldBeLoggedUnder(CoveredTiming play)
    {
        static bool Overlap(DelayRange own, DelayRange also, DelayRange played, DelayRange playedAlso) =>
            own.Min + also.Min <= played.Max + playedAlso.Max && played.Min + playedAlso.Min <= own.Max + also.Max;
        int shift = play.ObservationDelay.Max - play.ObservationDelay.Min + ObservationDelay.Max - ObservationDelay.Min;
        return Overlap(InterventionDelay, ObservationDelay, play.InterventionDelay, play.ObservationDelay)
            && Overlap(NeighborDelay, new(-shift, shift), play.NeighborDelay, default);
    }
}
