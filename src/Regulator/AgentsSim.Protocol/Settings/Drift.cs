namespace AgentsSim.Protocol.Settings;

/// <summary>
/// An AR(1) process for each agent, which is added to its d: δ′ = Persistence·δ + Sigma·ε. The standard normal ε has the share
/// <c>Common</c> of its variance in common with every other agent's.
/// </summary>
public sealed record Drift(PerAgent Sigma, double Persistence, double Common)
{
    public const string Feature = "drift";
    public const double UsualPersistence = 0.9;

    private const int Everyone = -1;

    public static Bounds Sigmas { get; } = new(0, 1e12);

    /// <summary>An agent's δ after the step of this number, given the one before. Pure.</summary>
    public double Next(double offset, RandomKey draws, int agent, long step)
    {
        double own = Common < 1 ? Math.Sqrt(1 - Common) * draws.Normal(agent, step) : 0;
        double shared = Common > 0 ? Math.Sqrt(Common) * draws.Normal(Everyone, step) : 0;
        return (Persistence * offset) + (Sigma[agent] * (own + shared));
    }
}

/// <summary>Where an agent's drift stands after so many steps.</summary>
public readonly record struct DriftState(int Steps, double Offset);
