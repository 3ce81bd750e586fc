using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Tests;

/// <summary>Designs for a game of two agents, and the facts that the judge holds them against.</summary>
internal static class Cases
{
    private static readonly double[] Target = [4, 5];
    private static readonly Budget Limits = new([-8, -8], [8, 8]);

    public static RegulatorSettings Told { get; } = new(Target, new(), new());

    public static RegulatorSettings ToldOfBudget { get; } = Told with { Design = new() { Budget = Limits } };

    public static ControllerDesign Exact { get; } = Designer.Design(Log(), Target);

    public static ControllerDesign Regional { get; } = Designer.Design(Log(), Target, ToldOfBudget.Design);

    public static ControllerDesign OnLinks { get; } = Designer.Design(Log(), Target, new() { Network = new([0, 1, 2], [1, 0]) });

    // The rules for events read only the name of the method.
    public static ControllerDesign Diagonal { get; } = Exact with { Method = DesignMethod.Diagonal };

    public static Facts Known(params PlayFeature[] features) => new(features, Told) { History = new Events() };

    public static Facts After(Events events) => new([], Told) { History = events };

    public static Facts Outside(SavedDesignFit saved = null, params ModelFinding[] findings) =>
        new([], Told) { Outside = new(findings, saved) };

    private static ProbeLog Log()
    {
        var random = new Random(1);
        List<double[]> actions = [[0, 0]];
        List<double[]> interventions = [];
        for (int round = 0; round < 30; round++)
        {
            double[] x = actions[^1];
            double[] u = [(4 * random.NextDouble()) - 2, (4 * random.NextDouble()) - 2];
            interventions.Add(u);
            actions.Add([5 + u[0] - (0.3 * x[1]), 6 + u[1] - (0.2 * x[0])]);
        }
        return new(["1", "2"], [new(actions, interventions)]);
    }

    /// <summary>At most one reshaping of the game, and one shift of the first agent's d by a half.</summary>
    public sealed class Events : IGameHistory
    {
        public Reshaping Reshaped { get; init; }

        public int? ShiftedIn { get; init; }

        public string Rewired { get; init; }

        public double UStar { get; init; }

        public GameChange Between(int earlier, int later)
        {
            bool IsBetween(int? round) => round > earlier && round <= later;
            return new(IsBetween(Reshaped?.Round) ? Reshaped : null, IsBetween(ShiftedIn) ? ShiftedIn : null);
        }

        public double[] ShiftBetween(int earlier, int later) => [Between(earlier, later).LastShift is null ? 0 : 0.5, 0];

        public string AgentOffDeclaredNetwork(int round) => Rewired;

        public double[] InterventionsHolding(double[] target, int round) => [UStar, 0];
    }
}
