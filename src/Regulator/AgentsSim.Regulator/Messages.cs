using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Regulator;

/// <summary>A message for <see cref="RegulatorActor"/>. A test lists every field that one may have.</summary>
internal interface IRegulatorInput;

/// <summary>
/// What the regulator sees of a round: each agent's action, or whatever the market shows in their place. Answered with a
/// <see cref="Decision"/>.
/// </summary>
internal sealed record Observation(long Round, int Episode, RunPhase Phase, double[] Actions, bool IsLast) : IRegulatorInput
{
    /// <summary>How many interventions of steering came before.</summary>
    public int SteerRound { get; init; }
}

/// <summary>Asks for the last round's <see cref="Decision"/>, now that the run is in this phase.</summary>
internal sealed record AnswerNow(RunPhase Phase) : IRegulatorInput;

/// <summary>Answered with a <see cref="DesignResult"/>.</summary>
internal sealed record DesignNow : IRegulatorInput;

/// <summary>Answered with a <see cref="RegulatorMemory"/>.</summary>
internal sealed record Remember : IRegulatorInput;

/// <summary>With neither interventions nor a <see cref="NextPhase"/>, the episode ends here.</summary>
internal sealed record Decision(double[]? Interventions, bool ProbeIsComplete = false)
{
    /// <summary>The regulator cannot answer the round until the run has entered this phase.</summary>
    public RunPhase? NextPhase { get; init; }

    public SteeringClaim? Claim { get; init; }

    /// <summary>The price of each cap, if the interventions follow from prices.</summary>
    public double[]? Prices { get; init; }

    /// <summary>How far a probe has come, while one goes on.</summary>
    public ProgressReport? Progress { get; init; }

    /// <summary>Why a caller ends the episode: to begin again like this. Without it, the run ends too.</summary>
    public Reset? Reset { get; init; }

    /// <summary>All of the run so far.</summary>
    public IReadOnlyList<ModelFinding> Findings { get; init; } = [];

    /// <summary>All probes that were taken while steering so far.</summary>
    public IReadOnlyList<LaterProbe> LaterProbes { get; init; } = [];

    public static Decision AskFor(RunPhase phase) => new(Interventions: null) { NextPhase = phase };
}

/// <summary>A reason ends the run. A policy that needs no design has neither.</summary>
internal sealed record DesignResult(ControllerDesign? Design, string? WhyNone)
{
    /// <summary>Of a design that was made while steering.</summary>
    public DesignOrigin? Origin { get; init; }

    /// <summary>The targets that were chosen with it, under an economic goal.</summary>
    public IReadOnlyList<ChosenTarget> Chosen { get; init; } = [];

    /// <summary>With the first of them: Σ‖x − x*‖² over the probe as it was observed.</summary>
    public double? ProbeError { get; init; }

    /// <summary>It corrects the newest design, and takes its number.</summary>
    public bool Replaces { get; init; }

    /// <summary>The probe that was taken while steering was spoiled, and the regulator takes another.</summary>
    public bool NeedsNewProbe { get; init; }
}
