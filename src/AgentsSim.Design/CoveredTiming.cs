using AgentsSim.Core;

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

/// <summary>How a run was timed, as its experimenter knows. The default is the paper's lock step.</summary>
internal sealed record PlayTiming
{
    /// <summary>Names whatever makes one round unlike the next, such as "message loss".</summary>
    public string? Irregular { get; init; }

    public DelayRange NeighborDelay { get; init; }
    public DelayRange InterventionDelay { get; init; }
    public DelayRange ObservationDelay { get; init; }
    public bool Inertia { get; init; }
    public double Noise { get; init; }

    /// <summary>The effects above began only with steering, so the log does not show them.</summary>
    public bool ProbedInLockStep { get; init; }

    public bool HasDelay => NeighborDelay.Max + InterventionDelay.Max + ObservationDelay.Max > 0;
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

    internal bool HasDelay => NeighborDelay.Max + InterventionDelay.Max + ObservationDelay.Max > 0;

    internal static CoveredTiming Logged(DelayRange neighbor, DelayRange intervention, DelayRange observation)
    {
        var timing = new CoveredTiming(
            "everyone revises in every round, with the constant delays of the log " +
            $"(neighbors {neighbor.InWords}, interventions {intervention.InWords}, observations {observation.InWords})",
            neighbor, intervention, observation);
        return timing.HasDelay ? timing : LockStep;
    }

    /// <summary>Null if a certificate for this timing and noise bound covers a run whose own probe gave the log.</summary>
    internal string? WhyNotCovered(PlayTiming play, double? noiseBound)
    {
        string? outside = play switch
        {
            { Irregular: { } irregular } => irregular,
            _ when play.Noise > (noiseBound ?? 0) =>
                $"noise of up to {Wording.Number(play.Noise)}, {(noiseBound > 0 ? "above the" : "and no")} declared noise bound",
            { ProbedInLockStep: true, HasDelay: true } => "delays while steering, which the probe did not have",
            { ProbedInLockStep: true, Inertia: true } => "inertia while steering, which the probe did not have",
            // Within a noise bound, a weak link's delay can pass for noise.
            _ when !CouldBeLoggedUnder(play) || (play.HasDelay && noiseBound > 0) => "other delays",
            _ => null,
        };
        return outside is null ? null : $"This run has {outside}. The certificate covers only this timing: {Description}.";
    }

    // Each link's delay is the agents' own business, so only the ranges can be compared.
    private bool CouldBeLoggedUnder(PlayTiming play)
    {
        static bool Overlap(DelayRange own, DelayRange also, DelayRange played, DelayRange playedAlso) =>
            own.Min + also.Min <= played.Max + playedAlso.Max && played.Min + playedAlso.Min <= own.Max + also.Max;
        int shift = play.ObservationDelay.Max - play.ObservationDelay.Min + ObservationDelay.Max - ObservationDelay.Min;
        return Overlap(InterventionDelay, ObservationDelay, play.InterventionDelay, play.ObservationDelay)
            && Overlap(NeighborDelay, new(-shift, shift), play.NeighborDelay, default);
    }
}
