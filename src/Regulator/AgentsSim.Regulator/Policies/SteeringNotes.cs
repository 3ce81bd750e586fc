using System.Collections.Immutable;

namespace AgentsSim.Regulator;

/// <summary>All that a resumed regulator needs while steering, besides its design, its log and its controller's state.</summary>
public sealed record SteeringNotes
{
    /// <summary>The last round of steering that was taken in.</summary>
    public int Round { get; init; } = Steering.NotYet;

    public Standing Standing { get; init; } = new();

    public ImmutableList<ModelFinding> Findings { get; init; } = [];

    /// <summary>Where the kept probe lies in the regulator's log, and the round of steering in which it began, if any.</summary>
    public ProbeSpan Probe { get; init; } = new(0, 0, null);

    /// <summary>The shift in d that the design in use already allows for.</summary>
    public double[]? DesignShift { get; init; }

    /// <summary>The kept probe is known to be of a game that is no more.</summary>
    public bool IsRefuted { get; init; }

    /// <summary>While probing again: the number of the attempt. Otherwise 0.</summary>
    public int Attempt { get; init; }

    /// <summary>The round that waits for a design, as the log counts it, and its actions.</summary>
    public long StartRow { get; init; }

    public double[]? Start { get; init; }

    /// <summary>Absent once the design's model has nothing more to say.</summary>
    public MonitorNotes? Monitor { get; init; } = new();
}

public sealed record ProbeSpan(long FirstRow, long EndRow, int? FromRound);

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
}

/// <summary>
/// An agent's actions lie <c>Offset</c> from the model's, give or take <c>Error</c>. That had to be measured anew in
/// <c>Strikes</c> rounds in close succession. It last failed to fit in <c>Round</c>.
/// </summary>
public sealed record Departure(int Round, double Offset, double Error, int Strikes);
