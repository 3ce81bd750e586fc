namespace AgentsSim.Games;

/// <summary>One agent's private utility, −½qx² + x(ws + d) + xu, where s is the weighted sum of its neighbors' actions.</summary>
public readonly record struct Payoff(double Q, double W, double D)
{
    public double BestResponse(double aggregate, double intervention) => ((W * aggregate) + D + intervention) / Q;

    public double Utility(double action, double aggregate, double intervention) =>
        action * ((-0.5 * Q * action) + (W * aggregate) + D + intervention);
}
