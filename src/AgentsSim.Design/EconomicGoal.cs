namespace AgentsSim.Design;

/// <summary>What a target is chosen for. Each is measured where play rests.</summary>
public enum Aim
{
    /// <summary>The sum of the agents' payoffs without the interventions, which only move money.</summary>
    Welfare,

    /// <summary>The sum of the agents' payoffs with the interventions.</summary>
    Payoffs,

    /// <summary>The sum of the actions.</summary>
    Total,
}

/// <summary>What the regulator wants in place of a target. The budget and the bounds limit it too.</summary>
/// <param name="Aim">What is to be made as large as the limits allow.</param>
public sealed record EconomicGoal(Aim Aim)
{
    /// <summary>Makes the aim as small as the limits allow instead. Only for <see cref="Aim.Total"/>.</summary>
    public bool Minimize { get; init; }

    /// <summary>The most that may be paid in a round at rest, Σ uₙxₙ. Taxes count against what is paid.</summary>
    public double? Spend { get; init; }

    /// <summary>The most that Σ uₙ² may be at rest.</summary>
    public double? Effort { get; init; }

    /// <summary>Limits on weighted totals of the actions at rest.</summary>
    public IReadOnlyList<Cap> Caps { get; init; } = [];

    /// <summary>What keeps this from being a goal for so many agents; null if nothing does.</summary>
    public string? FaultFor(int agents)
    {
        if (!Enum.IsDefined(Aim))
            return "the aim must be welfare, payoffs or total";
        if (Minimize && Aim != Aim.Total)
            return $"only the total can be minimized, not {Wording.Key(Aim)}";
        if (Spend is { } spend && !double.IsFinite(spend))
            return "spend must be a finite number";
        if (Effort is not (null or (> 0 and < double.PositiveInfinity)))
            return "effort must be a finite number above 0";
        Cap? faulty = Caps.FirstOrDefault(cap => cap.FaultFor(agents) is not null);
        return faulty is null ? null : $"cap {Wording.Quote(faulty.Name)} is unusable, since {faulty.FaultFor(agents)}";
    }
}
