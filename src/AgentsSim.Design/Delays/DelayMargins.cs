namespace AgentsSim.Design.Delays;

/// <summary>The largest constant delay of each kind, in rounds, that a loop tolerates.</summary>
/// <param name="Neighbor">In the neighbors' actions.</param>
/// <param name="Intervention">In the interventions.</param>
/// <param name="Observation">In what the regulator sees.</param>
public sealed record DelayMargins(int Neighbor, int Intervention, int Observation);
