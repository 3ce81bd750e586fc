namespace AgentsSim.Design;

/// <summary>The limits of each agent's intervention.</summary>
/// <param name="Min">The lowest intervention, per agent.</param>
/// <param name="Max">The highest intervention, per agent.</param>
public sealed record Budget(double[] Min, double[] Max);

/// <summary>What a budget is spent on.</summary>
public enum DesignObjective
{
    /// <summary>The largest region of certified starts, which takes the least feedback.</summary>
    Region,

    /// <summary>Settling soon: the fastest decay whose region still holds the start.</summary>
    Speed,
}

/// <summary>What a design is asked to achieve.</summary>
public sealed record DesignOptions
{
    /// <summary>The limits of the interventions, if any.</summary>
    public Budget? Budget { get; init; }

    /// <summary>The decay rate λ in (0, 1] to certify. When absent it is chosen, and relaxed to cover the start.</summary>
    public double? Decay { get; init; }

    /// <summary>How the decay is chosen, unless <see cref="Decay"/> fixes it.</summary>
    public DesignObjective Objective { get; init; }

    /// <summary>How gains are found.</summary>
    public DesignMethod Method { get; init; }

    /// <summary>A bound on the error of each logged best response. Without it, only exact data are certified.</summary>
    public double? NoiseBound { get; init; }

    /// <summary>The largest delay, in rounds, that the log may contain.</summary>
    public int MaxDelay { get; init; }

    /// <summary>Who hears whom, if that is known. A far shorter log then suffices, and the gains are as sparse.</summary>
    public KnownNetwork? Network { get; init; }

    /// <summary>
    /// What is known of the timing. Diagonal gains are then certified for it, and method auto, given no decay and no largest
    /// delay, picks a probe and a design that fit it.
    /// </summary>
    public TimingBounds? Timing { get; init; }

    /// <summary>
    /// If given, and method auto can certify no design for the <see cref="Timing"/> of a game that may be stable, it turns to the
    /// self-tuning law with these settings. Otherwise it gives gains from estimates, or refuses.
    /// </summary>
    public SelfTuningSettings? Fallback { get; init; }

    /// <summary>The actions that steering starts from. When absent, the first actions in the log.</summary>
    public double[]? Start { get; init; }

    /// <summary>The limits of the actions, if any. Fits leave out the responses that stood at one.</summary>
    public ActionBounds? Bounds { get; init; }

    /// <summary>A positive intervention lowers the action, as a tax does. The budget and the design have that sign too.</summary>
    public bool Taxes { get; init; }

    /// <summary>The target is still to be chosen, so the probe must show the whole game.</summary>
    internal bool NeedsWholeGame { get; init; }
}
