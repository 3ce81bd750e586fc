using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace AgentsSim.Regulator;

/// <summary>All that a resumed regulator needs while steering, besides its design, its log and its controller's state.</summary>
public sealed record SteeringNotes
{
    /// <summary>The last round of steering that was taken in.</summary>
    public int Round { get; init; } = Steering.NotYet;

    [JsonPropertyName("standing")]
    public SteeringClaim Claim { get; init; } = new();

    public ImmutableList<ModelFinding> Findings { get; init; } = [];

    /// <summary>Where the kept probe lies in the regulator's log, and the round of steering in which it began, if any.</summary>
    public ProbeSpan Probe { get; init; } = new(0, 0, null);

    /// <summary>The shift in d that the design in use already allows for.</summary>
    public double[]? DesignShift { get; init; }

    public double[]? DesignShiftError { get; init; }

    /// <summary>Set while the design in use may have missed a shift in d that had already happened when it was made.</summary>
    public UnconfirmedDesign? Unconfirmed { get; init; }

    public ImmutableList<LaterProbe> LaterProbes { get; init; } = [];

    /// <summary>The attempt that led to the design in use, if its probe was taken while steering. Otherwise 0.</summary>
    public int LastAttempt { get; init; }

    /// <summary>The kept probe is known to be of a game that is no more.</summary>
    public bool IsRefuted { get; init; }

    /// <summary>While probing again: the number of the attempt. Otherwise 0.</summary>
    public int Attempt { get; init; }

    /// <summary>The round that waits for a design, as the log counts it, and its actions.</summary>
    public long StartRow { get; init; }

    public double[]? Start { get; init; }

    /// <summary>How far the shift that this design is to allow for can be off.</summary>
    public double[]? StartShiftError { get; init; }

    /// <summary>Absent once the design's model has nothing more to say.</summary>
    public MonitorNotes? Monitor { get; init; } = new();
}

public sealed record ProbeSpan(long FirstRow, long EndRow, int? FromRound);

/// <summary>All that is needed to make a design again from the kept probe.</summary>
public sealed record UnconfirmedDesign(DesignOrigin Origin, double[] Start);

/// <summary>What the test of the model has seen.</summary>
public sealed record MonitorNotes
{
    /// <summary>The last rounds, newest first.</summary>
    public double[][] Actions { get; init; } = [];

    public double[][] Interventions { get; init; } = [];

    public int Rounds { get; init; }

    /// <summary>For each agent that has ever left the model, how it did so last.</summary>
    public ImmutableDictionary<int, Departure> Departures { get; init; } = ImmutableDictionary<int, Departure>.Empty;

    /// <summary>The last round in which an offset was measured.</summary>
    public int? MeasuredAt { get; init; }

    /// <summary>Under a noise bound: how the agents have scattered about their predictions.</summary>
    public ScatterNotes? Scatter { get; init; }
}

/// <summary>
/// Each agent's offset from its prediction must lie between <c>Low</c> and <c>High</c> for the noise bound to explain its
/// rounds since its last miss. <c>Misses</c> has the agents that have missed.
/// </summary>
public sealed record ScatterNotes(double[] Low, double[] High, ImmutableDictionary<int, MissRun> Misses);

/// <summary>An agent's misses in close succession, from round <c>First</c> to round <c>Last</c>.</summary>
public sealed record MissRun(int First, int Last, int Count);

/// <summary>
/// An agent's actions lie <c>Offset</c> from the model's, give or take <c>Error</c>. That had to be measured anew in
/// <c>Strikes</c> rounds in close succession. It last failed to fit in <c>Round</c>.
/// </summary>
public sealed record Departure(int Round, double Offset, double Error, int Strikes);
