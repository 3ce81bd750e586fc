namespace AgentsSim.Design;

/// <summary>What a limit on a goal restricts.</summary>
public enum LimitKind
{
    /// <summary>One agent's intervention.</summary>
    Budget,

    /// <summary>One agent's action.</summary>
    Bounds,

    /// <summary>A weighted total of the actions.</summary>
    Cap,

    /// <summary>The money paid in a round.</summary>
    Spend,

    /// <summary>The sum of the squared interventions.</summary>
    Effort,
}

/// <summary>A limit that keeps the aim from being better.</summary>
/// <param name="Kind">What it restricts.</param>
/// <param name="Index">The agent or the cap, counted from 0. It is 0 for spend and effort.</param>
/// <param name="IsMax">Whether it is the upper limit.</param>
/// <param name="Price">The shadow price: what the aim gains for each unit by which the limit is eased, at the margin.</param>
public sealed record BindingLimit(LimitKind Kind, int Index, bool IsMax, double Price);

/// <summary>The best state of rest that a goal's limits allow. Its optimality conditions have been checked.</summary>
/// <param name="Target">The actions.</param>
/// <param name="Value">The aim at those actions.</param>
/// <param name="Binding">The limits that have a shadow price.</param>
public sealed record Optimum(double[] Target, double Value, IReadOnlyList<BindingLimit> Binding);
