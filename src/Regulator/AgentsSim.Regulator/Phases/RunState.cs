using System.Collections.Immutable;
using System.Text.Json.Serialization;
using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Phases;

/// <summary>
/// Steering may be interrupted by <c>ProbeAgain</c>, whose rounds still count as its own, and by <c>Redesign</c>, in which one of
/// its rounds waits for a new design.
/// </summary>
public enum RunPhase { Probe, Design, Steer, Redesign, ProbeAgain }

/// <summary>A stretch of steering between two events, from the actions of round <c>From</c> on.</summary>
public sealed record Segment(int From = 0)
{
    /// <summary>The interventions issued in it.</summary>
    public int Rounds { get; init; }

    /// <summary>The largest distance from the target in its last round.</summary>
    public double? Error { get; init; }

    /// <summary>For how many rounds in a row the error has been within the tolerance.</summary>
    public int CalmRounds { get; init; }

    /// <summary>For how many rounds in a row <see cref="RoundMeasures.NoneUnsettled"/> has held.</summary>
    public int RestRounds { get; init; }

    public LateErrors Late { get; init; } = LateErrors.None;

    /// <summary>The run would have ended here as converged, had no event been left.</summary>
    public bool IsSettled { get; init; }

    /// <summary>It began with something that happened to the agents.</summary>
    public bool PrivateEvent { get; init; }

    /// <summary>What the regulator last claimed in it. A baseline claims nothing.</summary>
    [JsonPropertyName("standing")]
    public SteeringClaim? Claim { get; init; }
}

/// <summary>Where a run stands. Only <see cref="RunMachine"/> moves it on.</summary>
public sealed record RunState
{
    public ImmutableList<Segment> Segments { get; init; } = [new Segment()];

    /// <summary>Every design of the run so far. The last is in use.</summary>
    public ImmutableList<ControllerDesign> Designs { get; init; } = [];

    /// <summary>Under an economic goal: the targets that the regulator has chosen. Errors are measured from them.</summary>
    public IReadOnlyList<ChosenTarget> Chosen { get; init; } = [];

    /// <summary>Under an economic goal: how play has stood against its limits on totals.</summary>
    public IReadOnlyList<LimitRecord> Limits { get; init; } = [];

    /// <summary>The round of the last private event that the nodes have marked.</summary>
    public int LastEvent { get; init; } = Steering.NotYet;

    public IReadOnlyList<ModelFinding> Findings { get; init; } = [];

    public IReadOnlyList<LaterProbe> LaterProbes { get; init; } = [];

    public RunPhase Phase { get; init; }

    /// <summary>The round to play next.</summary>
    public long Round { get; init; }

    public int Episode { get; init; }

    public int ProbeRounds { get; init; }

    public int ProbeEpisodes { get; init; }

    public int SaturatedRounds { get; init; }

    public long AgentUpdates { get; init; }

    /// <summary>Σ‖x − x*‖² over steering.</summary>
    public double TotalError { get; init; }

    /// <summary>Σ u(k)·x(k+1) over steering.</summary>
    public double TotalPaid { get; init; }

    /// <summary>Σ‖x − x*‖² over the probe before steering. NaN if an earlier release began the run.</summary>
    public double ProbeError { get; init; }

    /// <summary>Σ u(k)·x(k+1) over that probe, or NaN likewise.</summary>
    public double ProbePaid { get; init; }

    public SecondHalf SecondHalf { get; init; } = SecondHalf.NotBegun;

    public PhaseSeconds Seconds { get; init; } = new(0, 0, 0);

    public MeasuredStaleness? Staleness { get; init; }

    /// <summary>The size of the game's own numbers, which divergence is measured against.</summary>
    public double Scale { get; init; }

    public RunStatus? Ending { get; init; }

    public string? Reason { get; init; }

    /// <summary>What the regulator last issued, which is only passed on to the market. Null between episodes.</summary>
    public double[]? Issued { get; init; }

    /// <summary>The last interventions of steering stood at a limit of the budget.</summary>
    public bool IsAtLimit { get; init; }

    /// <summary>Null if there are no caps, or no round has been played.</summary>
    public CapState? Caps { get; init; }

    /// <summary>Of the last round that was played.</summary>
    public RoundMeasures? Measures { get; init; }

    /// <summary>In a served run, the reset that began this episode.</summary>
    public Reset? Reset { get; init; }

    /// <summary>The last episode that had rounds, as it stood when the caller reset it.</summary>
    public RunState? BeforeReset { get; init; }

    public Segment Segment { get => Segments[^1]; init => Segments = Segments.SetItem(Segments.Count - 1, value); }

    public int SteerRounds => Segment.From + Segment.Rounds;

    /// <summary>The last round that was played.</summary>
    public long LastRound => Round - 1;

    /// <summary>The same round while it is unanswered, counted from the caller's reset if there was one.</summary>
    public long LastRoundSinceReset => Reset is null ? LastRound : SteerRounds;

    public bool IsSteering => Phase is not (RunPhase.Probe or RunPhase.Design);

    public Phase RecordedPhase => IsSteering ? Recording.Phase.Steer : Recording.Phase.Probe;

    public static RunState AtStart(RegulatorSettings settings) =>
        new() { Phase = settings.Probes ? RunPhase.Probe : RunPhase.Steer };

    /// <summary>Whether the self-tuning law steers.</summary>
    public bool SelfTunes(RegulatorSettings settings) =>
        IsSteering && (settings.Policy == PolicyKind.SelfTuning || Designs is [{ SelfTuning: not null }]);

    /// <summary>Begins a segment with the actions of that round, unless one has begun there already.</summary>
    public RunState SplitAt(int round)
    {
        if (round <= Segment.From)
            return this;
        var next = new Segment(round)
        {
            Rounds = SteerRounds - round,
            Error = Segment.Error,
            CalmRounds = Math.Min(1, Segment.CalmRounds),
            Claim = Segment.Claim,
        };

        // The spell of calm is cut short with the segment, so that its beginning stays where it was.
        int beyond = Math.Max(0, next.Rounds - 1);
        Segment ended = Segment with { Rounds = round - Segment.From, CalmRounds = Math.Max(0, Segment.CalmRounds - beyond) };
        return this with { Segments = Segments.SetItem(Segments.Count - 1, ended).Add(next) };
    }

    internal RunState With(DesignResult result)
    {
        RunState state = result.Chosen is [] ? this : this with { Chosen = [.. Chosen, .. result.Chosen] };
        if (result.Design is not { } design)
            return state;
        ImmutableList<ControllerDesign> earlier = result.Replaces ? Designs.RemoveAt(Designs.Count - 1) : Designs;
        return state with { Designs = earlier.Add(design) };
    }

    public RunState End(RunStatus status, string? reason) => this with { Ending = status, Reason = reason };
}
