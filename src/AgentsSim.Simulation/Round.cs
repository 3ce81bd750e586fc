using AgentsSim.Regulator.Recording;

namespace AgentsSim.Simulation;

/// <summary>A row of the trajectory.</summary>
public sealed class Round
{
    private readonly RoundRecord record;

    internal Round(RoundRecord record) => this.record = record;

    /// <summary>k, which counts on across episodes.</summary>
    public long Number => record.Round;

    /// <summary>The episode. Each starts from <c>game.x0</c>.</summary>
    public int Episode => record.Episode;

    /// <summary>False while the regulator probes.</summary>
    public bool IsSteering => record.Phase == Phase.Steer;

    /// <summary>x(k).</summary>
    public double[] Actions => record.Actions;

    /// <summary>u(k), as issued. The last round of an episode has none.</summary>
    public double[]? Interventions => record.Interventions;
}
