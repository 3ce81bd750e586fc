namespace AgentsSim.Tables;

/// <summary>What a file gives for each agent.</summary>
/// <param name="Noun">For messages.</param>
/// <param name="Keys">The headers of its column, the likeliest first.</param>
public sealed record AgentQuantity(string Noun, string[] Keys)
{
    public static AgentQuantity Target { get; } = new("target", ["target", "targets", "xstar", "goal", "value", "action", "x"]);

    public static AgentQuantity Start { get; } = new("start", ["start", "x0", "initial", "action", "x", .. Target.Keys]);

    public static AgentQuantity Step { get; } = new("step", ["step", "eta", "value"]);

    /// <summary>Whether an agent's cell may be empty or say NA. Its value is then NaN.</summary>
    public bool MayBeMissing { get; init; }

    /// <summary>The low end of the budget, or of the bounds.</summary>
    public static AgentQuantity Lower(string limits) => new("lower limit", [limits + "min", "min", "lower", .. Target.Keys]);

    public static AgentQuantity Upper(string limits) =>
        new("upper limit", [limits + "max", "max", "upper", limits, .. Target.Keys]);

    /// <summary>Whether it is the targets' header, which serves for want of a better one, but not in silence.</summary>
    internal bool Borrows(string key) => Noun != Target.Noun && key is "target" or "targets" or "xstar" or "goal";
}
