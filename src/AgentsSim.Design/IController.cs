namespace AgentsSim.Design;

/// <summary>A design at work: turns each round's observed actions into interventions. Not thread-safe.</summary>
public interface IController
{
    /// <summary>Returns u(k), within the budget, for the observed x(k), and advances the state by one round.</summary>
    double[] Intervene(ReadOnlySpan<double> actions);

    /// <summary>A copy of everything that the controller remembers. A controller created from it continues bit for bit.</summary>
    double[] SaveState();
}
