namespace AgentsSim.Regulator;

/// <summary>A message for <see cref="RegulatorActor"/>. A test lists every field that one may have.</summary>
internal interface IRegulatorInput;

/// <summary>The actions that reached the regulator in a round. Answered with a <see cref="Decision"/>.</summary>
internal sealed record Observation(long Round, int Episode, Phase Phase, double[] Actions, bool IsLast) : IRegulatorInput
{
    /// <summary>How many interventions of steering came before.</summary>
    public int SteerRound { get; init; }
}

/// <summary>Answered with a <see cref="DesignResult"/>.</summary>
internal sealed record DesignNow : IRegulatorInput;

/// <summary>Answered with a <see cref="RegulatorMemory"/>.</summary>
internal sealed record Remember : IRegulatorInput;

/// <summary>Close the log. Answered with <see cref="Akka.Done"/>.</summary>
internal sealed record Conclude : IRegulatorInput;

/// <summary>
/// No interventions means that the episode ends here, unless the decision is deferred: then the regulator designs first, and is
/// shown the same round again as one of steering. A deferred decision is not recorded.
/// </summary>
internal sealed record Decision(double[]? Interventions, bool ProbeIsComplete = false, bool IsDeferred = false)
{
    public Standing? Standing { get; init; }

    /// <summary>How far a probe has come, while one goes on.</summary>
    public ProgressReport? Progress { get; init; }

    /// <summary>Why a caller ends the episode: to begin again like this. Without it, the run ends too.</summary>
    public Reset? Reset { get; init; }

    /// <summary>All of the run so far.</summary>
    public IReadOnlyList<ModelFinding> Findings { get; init; } = [];

    /// <summary>All probes that were taken while steering so far.</summary>
    public IReadOnlyList<LaterProbe> LaterProbes { get; init; } = [];
}

/// <summary>A reason ends the run. A policy that needs no design has neither.</summary>
internal sealed record DesignResult(ControllerDesign? Design, string? WhyNone)
{
    /// <summary>Of a design that was made while steering.</summary>
    public DesignOrigin? Origin { get; init; }

    /// <summary>It corrects the newest design, and takes its number.</summary>
    public bool Replaces { get; init; }
}
