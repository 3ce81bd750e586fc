namespace AgentsSim.Design.Laws;

/// <summary>A design's law with its state.</summary>
internal sealed class Controller : IController
{
    private readonly ControllerDesign design;
    private readonly double[] state;

    public Controller(ControllerDesign design, double[]? savedState)
    {
        this.design = design;
        double[] initial = design.Law.InitialState(design.Target, design.Budget);
        if (savedState is not null && savedState.Length != initial.Length)
        {
            throw new InputException(
                $"The saved state holds {savedState.Length} numbers, but this design's holds {initial.Length}. " +
                "Use the design that it was saved with.");
        }
        state = savedState is null ? initial : [.. savedState];
    }

    public double[] Intervene(ReadOnlySpan<double> actions) => actions.Length == design.Agents
        ? design.Law.Intervene(actions, state, design.Target, design.Budget)
        : throw new InputException($"The design is for {design.Agents} agents, but {actions.Length} actions were given.");

    public double[] SaveState() => [.. state];
}
