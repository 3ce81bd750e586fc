using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Recording;

/// <summary>A run that is interrupted has not ended: its folder can be resumed.</summary>
public enum RunStatus { Converged, NotConverged, Diverged, DesignFailed, Interrupted }

public sealed record PhaseSeconds(double Probe, double Design, double Steer);

/// <summary>The age, in seconds, of the values that were acted on in free mode.</summary>
public sealed record Staleness(long Count, double Mean, double Max)
{
    public Staleness Plus(Staleness more) => new(
        Count + more.Count, ((Count * Mean) + (more.Count * more.Mean)) / Math.Max(1, Count + more.Count),
        Math.Max(Max, more.Max));
}

public sealed record MeasuredStaleness(Staleness Neighbor, Staleness Intervention, Staleness Observation)
{
    internal static MeasuredStaleness Of(FreePlayStopped node, Staleness observation) => new(
        new(node.Turns, node.NeighborMean, node.NeighborMax), new(node.Turns, node.InterventionMean, node.InterventionMax),
        observation);

    public MeasuredStaleness Plus(MeasuredStaleness more) =>
        new(Neighbor.Plus(more.Neighbor), Intervention.Plus(more.Intervention), Observation.Plus(more.Observation));
}

/// <summary>How a run ended: <c>summary.json</c>.</summary>
[Format(1)]
public sealed record RunSummary : VersionedFile
{
    public required RunStatus Status { get; init; }

    /// <summary>Why the run did not converge, for the user.</summary>
    public string? Reason { get; init; }

    /// <summary>The first steering round from which the error stayed within the tolerance.</summary>
    public int? SettledRound { get; init; }

    /// <summary>The largest distance from the target at the end; absent if steering never began.</summary>
    public double? FinalError { get; init; }

    /// <summary>The mean error over the second half of steering, for a run that used all its rounds without settling.</summary>
    public double? SecondHalfErrorMean { get; init; }

    /// <summary>The standard deviation of the error over the same rounds.</summary>
    public double? SecondHalfErrorStd { get; init; }

    /// <summary>Σ‖x − x*‖² over the rounds of steering, the first and the last included.</summary>
    public double? TotalError { get; init; }

    /// <summary>Σ uₙ(k) xₙ(k + 1) over steering. Taxes count as negative.</summary>
    public double? TotalPaid { get; init; }

    /// <summary>
    /// Σ‖x − x*‖² over the probe before steering: 0 without one, and absent for a run that an earlier release began. Later
    /// probes are rounds of steering, so this and <see cref="TotalError"/> add up to the whole run.
    /// </summary>
    public double? ProbeError { get; init; }

    /// <summary>Σ uₙ(k) xₙ(k + 1) over the same probe.</summary>
    public double? ProbePaid { get; init; }

    /// <summary>
    /// The sum of the payoffs at the last actions of steering, without the interventions, in the true game as its events have
    /// left it. Only the experimenter can say, and only of agents that have payoffs.
    /// </summary>
    public double? Welfare { get; init; }

    /// <summary>The same at that game's Nash actions, if they were found.</summary>
    public double? NashWelfare { get; init; }

    public PolicyKind Policy { get; init; }

    public Visibility Sees { get; init; }

    /// <summary>The self-tuning law steered this run.</summary>
    public bool SelfTuning { get; init; }

    /// <summary>Under that law, the agents whom a limit of the budget kept from their targets at the end.</summary>
    public IReadOnlyList<string> AtLimit { get; init; } = [];

    /// <summary>Prices on the caps steered this run, and its errors are those of the caps.</summary>
    public bool ByPrices { get; init; }

    /// <summary>Empty if there are no caps, or steering never began.</summary>
    public IReadOnlyList<CapSummary> Caps { get; init; } = [];

    /// <summary>Absent unless the regulator chose its target.</summary>
    public GoalSummary? Goal { get; init; }

    /// <summary>How often the regulator probed and designed again.</summary>
    public int Redesigns { get; init; }

    /// <summary>The design passed its check on the data, and its certificate names every feature of the run.</summary>
    public bool Certified { get; init; }

    public string? WhyNotCertified { get; init; }

    /// <summary>Absent if the run is certified, or if an earlier release judged it.</summary>
    public ReasonKind? WhyNotCertifiedKind { get; init; }

    public bool StartCertified { get; init; }

    /// <summary>
    /// The theorem of the self-tuning law says that play converges to the target, and its assumptions were checked on the true
    /// game and timing. Null where nobody could check them, and in the summary of an earlier release.
    /// </summary>
    public bool? Guaranteed { get; init; }

    public string? WhyNotGuaranteed { get; init; }

    public ReasonKind? WhyNotGuaranteedKind { get; init; }

    /// <summary>One for each stretch of steering between events. The run is certified only if every one is.</summary>
    public IReadOnlyList<SegmentSummary> Segments { get; init; } = [];

    /// <summary>Where the regulator's model stopped fitting.</summary>
    public IReadOnlyList<ModelFinding> Findings { get; init; } = [];

    /// <summary>The probes that were taken while steering, whether or not they led to a design.</summary>
    public IReadOnlyList<LaterProbe> LaterProbes { get; init; } = [];

    public int Agents { get; init; }
    public int ProbeRounds { get; init; }
    public int ProbeEpisodes { get; init; }
    public int SteerRounds { get; init; }

    /// <summary>Steering rounds in which some intervention stood at its limit.</summary>
    public int SaturatedRounds { get; init; }

    public long AgentUpdates { get; init; }
    public PhaseSeconds Seconds { get; init; } = new(0, 0, 0);

    /// <summary>
    /// How the agents were hosted, which <see cref="Seconds"/> depends on. Only the experimenter can say: the choice tells how
    /// many links there are, so the regulator is not told it.
    /// </summary>
    public HostingKind? Hosting { get; init; }

    public bool Repeatable { get; init; } = true;
    public MeasuredStaleness? Staleness { get; init; }
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
