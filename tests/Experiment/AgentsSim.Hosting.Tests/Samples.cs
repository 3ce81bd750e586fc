using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Scenarios;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Hosting.Tests;

internal static class Samples
{
    /// <summary>A random game of substitutes whose target needs interventions within ±3.</summary>
    public static Scenario Game(int agents, int seed = 1, double radius = 0.7)
    {
        var random = new Random(seed);
        double[] Draw(double low, double high) =>
            [.. Enumerable.Range(0, agents).Select(_ => low + ((high - low) * random.NextDouble()))];
        var links = new NetworkBuilder();
        for (int agent = 0; agent < agents; agent++)
        {
            for (int link = 0; link < 3; link++)
                links.Add((agent + 1 + random.Next(agents - 1)) % agents, agent, 0.1 + random.NextDouble());
        }
        var game =
            new Game(links.Build(new NumberedNames(agents)), Draw(0.8, 1.4), Draw(-1.5, -0.5), new double[agents], Draw(0, 1));
        double scale = radius / SpectralRadius.Of(game.Network, game.Gains());
        game = game with { W = [.. game.W.Select(w => w * scale)] };
        double[] target = Draw(4, 8);
        game = game with { D = [.. game.InterventionsHolding(target).Zip(Draw(-3, 3), (held, needed) => held - needed)] };
        return new(seed, game, new(target, new(), new()));
    }

    public static Scenario With(this Scenario scenario, DesignOptions design) =>
        scenario with { Regulator = scenario.Regulator with { Design = design } };

    public static Scenario With(this Scenario scenario, ProbeSettings probe) =>
        scenario with { Regulator = scenario.Regulator with { Probe = probe } };

    public static Scenario WithBudget(this Scenario scenario, double min, double max) =>
        scenario.With(scenario.Regulator.Design with
        {
            Budget = new([.. scenario.Game.Q.Select(_ => min)], [.. scenario.Game.Q.Select(_ => max)]),
        });

    public static Scenario Knowing(this Scenario scenario, Knowledge knows) =>
        scenario.With(scenario.Regulator.Design with { Network = DeclaredNetwork.Of(scenario.Game.Network, knows) });

    public static Scenario Shocked(this Scenario scenario, int round, string name, ShockKind kind, double value, int agent) =>
        scenario with
        {
            Events = scenario.Events with { Shocks = [.. scenario.Events.Shocks, new(round, name, kind, [agent], [value])] },
        };

    public static Scenario Linked(this Scenario scenario, int round, int from, int to, double weight) =>
        scenario with { Events = scenario.Events with { Links = [.. scenario.Events.Links, new(round, from, to, weight)] } };

    public static Scenario Aimed(this Scenario scenario, int round, double higher, Budget budget) => scenario with
    {
        Regulator = scenario.Regulator with
        {
            Goals = [.. scenario.Regulator.Goals, new(round, [.. scenario.Regulator.Target.Select(x => x + higher)], budget)],
        },
    };

    public static Scenario Adapting(this Scenario scenario) =>
        scenario with { Regulator = scenario.Regulator with { Adapt = true } };

    public static Deployment On(this Scenario scenario, int nodes) =>
        Deployment.Of(scenario, [.. Enumerable.Range(0, scenario.Game.Agents).Select(agent => agent % nodes)]);

    /// <summary>Every random effect at once.</summary>
    public static Timing Unruly { get; } = new()
    {
        NeighborDelay = new(0, 2, DelayDraw.Message),
        InterventionDelay = new(0, 1, DelayDraw.Message),
        ObservationDelay = new(0, 1, DelayDraw.Message),
        Activation = PerAgent.All(0.8),
        Loss = PerAgent.All(0.2),
        Inertia = PerAgent.All(0.1),
        Noise = PerAgent.All(1e-3),
    };
}
