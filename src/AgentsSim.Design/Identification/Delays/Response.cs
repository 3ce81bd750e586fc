namespace AgentsSim.Design.Identification;

/// <summary>A weight on one agent's action or intervention of some rounds ago.</summary>
internal readonly record struct Tap(int Source, int Lag, double Weight);

/// <summary>
/// How one agent revises its action: x(k + 1) = Σ weight · x(k − lag) + Σ weight · u(k − lag) + constant. A tap on its own
/// action is inertia.
/// </summary>
internal sealed record Response(Tap[] Actions, Tap[] Interventions, double Constant)
{
    /// <summary>The change in the action for a lasting unit of intervention, before the neighbors answer.</summary>
    public double Sensitivity => Interventions.Sum(tap => tap.Weight);
}
