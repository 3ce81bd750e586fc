using System.Collections.Immutable;

namespace AgentsSim.Regulator.Phases;

/// <summary>In <c>Redesign</c>, a round of steering waits for a new design.</summary>
public enum RunPhase { Probe, Design, Steer, Redesign }

/// <summary>A stretch of steering between two events, from the actions of round <c>From</c> on.</summary>
public sealed record Segment(int From = 0)
{
    /// <summary>The interventions issued in it.</summary>
    public int Rounds { get; init; }

    /// <summary>The largest distance from the target in its last round.</summary>
    public double? Error { get; init; }

    /// <summary>For how many rounds in a row the error has been within the tolerance.</summary>
    public int CalmRounds { get; init; }

    public LateErrors Late { get; init; } = LateErrors.None;

    /// <summary>The run would have ended here as converged, had no event been left.</summary>
    public bool IsSettled { get; init; }

    /// <summary>It began with something that happened to the agents.</summary>
    public bool PrivateEvent { get; init; }

    /// <summary>What the regulator last claimed in it. A baseline claims nothing.</summary>
    public Standing? Standing { get; init; }
}

/// <summary>Where a run stands. Only <see cref="RunMachine"/> moves it on.</summary>
public sealed record RunState(ImmutableList<Segment> Segments, double[] Target)
{
    /// <summary>Every design of the run so far. The last is in use.</summary>
    public ImmutableList<ControllerDesign> Designs { get; init; } = [];

    /// <summary>The round of the last private event that the nodes have marked.</summary>
    public int LastEvent { get; init; } = Steering.NotYet;

    public IReadOnlyList<ModelFinding> Findings { get; init; } = [];

    public IReadOnlyList<LaterProbe> LaterProbes { get; init; } = [];

    public RunPhase Phase { get; init; }

    /// <summary>The round to play next, or being played.</summary>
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

    public PhaseSeconds Seconds { get; init; } = new(0, 0, 0);

    public MeasuredStaleness? Staleness { get; init; }

    /// <summary>The size of the game's own numbers, which divergence is measured against.</summary>
    public double Scale { get; init; }

    public RunStatus? Ending { get; init; }

    public string? Reason { get; init; }

    /// <summary>The interventions last issued, which the next round plays. Null between episodes.</summary>
    public double[]? Issued { get; init; }

    /// <summary>The last interventions of steering, which outlast its episode.</summary>
    public double[] LastSteering { get; init; } = [];

    /// <summary>The actions broadcast in this episode, as far back as the observation delay reaches.</summary>
    public History Broadcast { get; init; } = History.Before([]);

    /// <summary>In a served run, the reset that began this episode.</summary>
    public Reset? Reset { get; init; }

    /// <summary>The last episode that had rounds, as it stood when the caller reset it.</summary>
    public RunState? BeforeReset { get; init; }

    public Segment Segment { get => Segments[^1]; init => Segments = Segments.SetItem(Segments.Count - 1, value); }

    public int SteerRounds => Segment.From + Segment.Rounds;

    public Phase RecordedPhase => Phase is RunPhase.Steer or RunPhase.Redesign ? Recording.Phase.Steer : Recording.Phase.Probe;

    public static RunState Towards(double[] target) => new([new Segment()], target);

    public static RunState AtStart(RegulatorSettings settings) =>
        Towards(settings.Target) with { Phase = settings.Probes ? RunPhase.Probe : RunPhase.Steer };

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
            Standing = Segment.Standing,
        };

        // The spell of calm is cut short with the segment, so that its beginning stays where it was.
        int beyond = Math.Max(0, next.Rounds - 1);
        Segment ended = Segment with { Rounds = round - Segment.From, CalmRounds = Math.Max(0, Segment.CalmRounds - beyond) };
        return this with { Segments = Segments.SetItem(Segments.Count - 1, ended).Add(next) };
    }

    public RunState With(ControllerDesign? design) => design is null ? this : this with { Designs = Designs.Add(design) };

    internal RunState With(DesignResult result) => result is { Replaces: true, Design: { } corrected }
        ? this with { Designs = Designs.SetItem(Designs.Count - 1, corrected) }
        : With(result.Design);

    public RunState End(RunStatus status, string? reason) => this with { Ending = status, Reason = reason };
}
