namespace AgentsSim.Design.Identification;

/// <summary>
/// Delayed play as a plant without delay, on the state [x; z; h] whose h is a <see cref="ControllerMemory"/>'s. The paper's
/// theorems apply to it as they stand, since h holds the interventions as they were issued, after saturation.
/// </summary>
internal sealed class LiftedSystem
{
    private readonly DelayedPlay play;

    public LiftedSystem(DelayedPlay play)
    {
        (this.play, Model) = (play, play.AsObserved());
        int n = play.Agents, pastActions = Model.ActionLags.Length - 1, pastInterventions = Model.InterventionLags.Length - 1;
        int states = n * (2 + pastActions + pastInterventions);
        int ActionsAt(int lag) => lag == 0 ? 0 : n * (1 + lag);
        int InterventionsAt(int lag) => lag == 0 ? states : n * (1 + pastActions + lag);

        MatrixView both = MatrixView.Zeros(states, states + n), identity = MatrixView.Identity(n);
        void Place(MatrixView block, int row, int column) => block.CopyTo(both.Block(row, n, column, n));
        void PlaceLags(Matrix<double>[] lags, Func<int, int> at)
        {
            for (int lag = 0; lag < lags.Length; lag++)
                Place(lags[lag], 0, at(lag));
            for (int lag = 1; lag < lags.Length; lag++)
                Place(identity, at(lag), at(lag - 1));
        }

        PlaceLags(Model.ActionLags, ActionsAt);
        PlaceLags(Model.InterventionLags, InterventionsAt);
        Place(MatrixView.Identity(n, -1), n, 0);
        Place(identity, n, n);
        Plant = new(both.ColumnRange(0, states).ToMatrix(), both.ColumnRange(states, n).ToMatrix());

        InputUnits = Vectors.Of(n, agent => 1 / Math.Abs(play.Responses[agent].Sensitivity));
        Units = Vectors.Of(states, state => state < n * (2 + pastActions) ? 1 : InputUnits[state % n]);
    }

    public FittedModel Model { get; }

    public Plant Plant { get; }

    /// <summary>The intervention that moves each agent's response by 1.</summary>
    public double[] InputUnits { get; }

    /// <summary>The size of each state that is worth one unit of action.</summary>
    public double[] Units { get; }

    /// <summary>
    /// The memory with which the model holds from the first round of steering. No intervention is on its way yet, and while
    /// the start is all that is observed, play looks as if earlier interventions had held the agents there.
    /// </summary>
    public double[] InitialMemory(double[] start)
    {
        double[] holding = play.InterventionsHolding(start);
        double Issued(int agent, int ago) => ago > play.Responses[agent].Interventions.Max(tap => tap.Lag) ? holding[agent] : 0;
        return
        [
            .. Enumerable.Repeat(start, Model.ActionLags.Length - 1).SelectMany(round => round),
            .. Enumerable.Range(1, Model.InterventionLags.Length - 1).SelectMany(
                ago => Vectors.Of(start.Length, agent => Issued(agent, ago))),
        ];
    }

    /// <summary>
    /// The rounds that a design takes to come a thousand times nearer to the target in the fitted game; null if it does not.
    /// </summary>
    public int? SettlingRounds(ControllerDesign design)
    {
        const int MostRounds = 2000;
        const double Near = 1e-3, Lost = 1e6;
        int n = play.Agents;
        IController controller = design.CreateController();
        MatrixView onState = Plant.A.Block(0, n, 0, Plant.States), onInput = Plant.B.Block(0, n, 0, n);
        double[] actions = design.Start!;
        double first = 0;
        for (int round = 0, calm = 0; round < MostRounds; round++)
        {
            double[] free = Vectors.Sum(Dense.Multiply(onState, [.. actions, .. controller.SaveState()]), Model.Constant);
            actions = Vectors.Sum(free, Dense.Multiply(onInput, controller.Intervene(actions)));
            double error = Vectors.Difference(actions, design.Target).Max(Math.Abs);
            first = round <= Plant.States / n ? Math.Max(first, error) : first;
            calm = error <= Near * first ? calm + 1 : 0;
            if (calm > Plant.States / n)
                return round;
            if (!(error <= Lost * first))
                break;
        }
        return null;
    }
}
