using System.Collections.Immutable;

namespace AgentsSim.Regulator.Phases;

public enum RunPhase { Probe, Design, Steer }

/// <summary>A stretch of steering towards one target, by one design: its control law and its certificate.</summary>
public sealed record Segment(double[] Target, ControllerDesign? Design = null)
{
    /// <summary>The interventions issued in it.</summary>
    public int Rounds { get; init; }

    /// <summary>The largest distance from the target in its last round.</summary>
    public double? Error { get; init; }

    /// <summary>For how many rounds in a row the error has been within the tolerance.</summary>
    public int CalmRounds { get; init; }

    public LateErrors Late { get; init; } = LateErrors.None;
}

/// <summary>Where a run stands. Only <see cref="RunMachine"/> moves it on.</summary>
public sealed record RunState(ImmutableList<Segment> Segments)
{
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

    public Segment Segment { get => Segments[^1]; init => Segments = Segments.SetItem(Segments.Count - 1, value); }

    public int SteerRounds => Segments.Sum(segment => segment.Rounds);

    public Phase RecordedPhase => Phase == RunPhase.Steer ? Recording.Phase.Steer : Recording.Phase.Probe;

    public static RunState Towards(double[] target) => new([new Segment(target)]);

    public static RunState AtStart(RegulatorSettings settings) =>
        Towards(settings.Target) with { Phase = settings.Probes ? RunPhase.Probe : RunPhase.Steer };

    public RunState End(RunStatus status, string? reason) => this with { Ending = status, Reason = reason };
}
