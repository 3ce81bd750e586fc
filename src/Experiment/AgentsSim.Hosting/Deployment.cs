using AgentsSim.Agents.Meters;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;

namespace AgentsSim.Hosting;

/// <summary>A scenario cut into what each party may know. The seed stays behind: each gets keys derived from it.</summary>
public sealed record Deployment(RegulatorSetup Regulator, IReadOnlyList<NodeSetup> Nodes)
{
    /// <summary>What a certificate must name to cover the game. It stays with the experimenter.</summary>
    public IReadOnlyList<PlayFeature> GameFeatures { get; init; } = [];

    /// <summary>Says what the private events did to the game. It stays with the experimenter too.</summary>
    public IGameHistory? History { get; init; }

    /// <summary>Checks the game for the guarantee. It stays with the experimenter too.</summary>
    public ITrueGame? TrueGame { get; init; }

    /// <summary>
    /// If the regulator sees only totals: what it would be given if it saw the actions. The experimenter keeps the record by it.
    /// </summary>
    public RegulatorSetup? Recorded { get; init; }

    /// <summary>The true timing, which every node has and the regulator has not.</summary>
    public Timing Timing => Nodes[0].Timing;

    /// <summary>All that the experimenter holds the run's verdict against.</summary>
    internal Facts Facts =>
        new([.. GameFeatures, .. Timing.Features()], Regulator.Brief.Settings) { History = History, Game = TrueGame };

    /// <summary>The same, able to carry on from the checkpoint in the folder even if an earlier release wrote it.</summary>
    public Deployment Resuming(RunFolder? folder)
    {
        if (!RunCheckpoint.NeedsFormerFingerprint(folder))
            return this;
        byte[] former = RunCheckpoint.FormerFingerprintOf(Regulator, Timing);
        return this with { Regulator = Regulator with { FormerFingerprint = former } };
    }

    /// <summary>
    /// The regulator cannot know how the agents are hosted, or that the masks of a random secret are this run's alone.
    /// </summary>
    internal static RunOptions Explaining(Scenario scenario, RunOptions options) => options with
    {
        Evaluate = options.Evaluate ?? new FinalWelfare(scenario).AddTo,
        Explain = summary => options.Explain(summary with
        {
            Hosting = scenario.ChosenHosting,
            Repeatable = summary.Repeatable && !scenario.HasRandomMasks,
        }),
    };

    public static RandomKey ProbeKey(long seed) => RandomKey.FromSeed(seed, "probe");

    public static Deployment OnOneNode(Scenario scenario) => Of(scenario, new int[scenario.Game.Agents]);

    /// <summary><paramref name="nodeOf"/> gives each agent's node. Nodes count from 0, and none is empty.</summary>
    public static Deployment Of(Scenario scenario, int[] nodeOf)
    {
        RunLimits.Check(scenario);
        Network network = scenario.Events.Wired(scenario.Game.Network);
        int[][] residents = [.. Enumerable.Range(0, nodeOf.Length).GroupBy(agent => nodeOf[agent]).OrderBy(group => group.Key)
            .Select(group => group.ToArray())];
        ILookup<int, int>[] imports = [.. residents.Select((agents, node) => ImportsOf(network, agents, node, nodeOf))];
        byte[] maskSecret = scenario.MaskSecret ?? throw new ArgumentException("Its secret is lost.", nameof(scenario));

        RandomKey observationKey = RandomKey.FromSeed(scenario.Seed, "observation");
        bool seesTotals = scenario.Regulator.Sees == Visibility.Totals;
        var metering = new Metering(observationKey) { CapWeights = [.. scenario.Regulator.Caps.Select(cap => cap.Weights)] };
        NodeSetup SetupOf(int[] agents, int node) => new(
            node,
            network.Agents,
            ResidentsOf(scenario.Game, agents),
            LinksOf(network, agents),
            [.. Enumerable.Range(0, residents.Length)
                .Select(peer => new PeerExchange(peer, [.. imports[node][peer]], [.. imports[peer][node]]))
                .Where(peer => peer.Imports.Length + peer.Exports.Length > 0)],
            scenario.Timing,
            RandomKey.FromSeed(scenario.Seed, "timing"),
            scenario.Mask,
            maskSecret)
        {
            Response = scenario.Game.Response,
            Events = new(scenario.Events.Of(agents), scenario.Game.Parameters),
            Hosting = scenario.ChosenHosting,
            Metering = seesTotals ? metering : null,
        };

        var regulator = new RegulatorSetup(
            new RegulatorBrief(NumberedNames.Match(network.Names) ? null : network.Names, scenario.Regulator),
            scenario.Steer,
            BriefedTiming.Of(scenario.Timing, scenario.Regulator),
            scenario.Record,
            ProbeKey(scenario.Seed),
            observationKey,
            residents);
        RegulatorBrief seeingActions = regulator.Brief with { Settings = scenario.Regulator with { Sees = Visibility.Actions } };
        return new(seesTotals ? ForTotals(regulator, scenario.Timing) : regulator, [.. residents.Select(SetupOf)])
        {
            Recorded = seesTotals ? regulator with { Brief = seeingActions } : null,
            GameFeatures = scenario.Game.Features(),
            History = new GameHistory(scenario),
            TrueGame = new PlayedGame(scenario),
        };
    }

    // Without all that only a probe, a design or a view of the actions needs. A key would let it search for the seed.
    private static RegulatorSetup ForTotals(RegulatorSetup setup, Timing timing)
    {
        DesignOptions design = setup.Brief.Settings.Design;
        RegulatorSettings told = setup.Brief.Settings with { Design = new() { Budget = design.Budget, Taxes = design.Taxes } };
        return setup with
        {
            Brief = setup.Brief with { Settings = told },
            Timing = BriefedTiming.Of(timing, told) with { ObservationDelay = Delay.Fixed(timing.ObservationDelay.Max) },
            ProbeKey = default,
            ObservationKey = default,
        };
    }

    // The other nodes' agents that a node listens to, ascending, by their node.
    private static ILookup<int, int> ImportsOf(Network network, int[] agents, int node, int[] nodeOf)
    {
        bool[] heard = new bool[network.Agents];
        foreach (int agent in agents)
        {
            foreach (int source in network.SourcesOf(agent))
                heard[source] = true;
        }
        return Enumerable.Range(0, heard.Length).Where(source => heard[source] && nodeOf[source] != node)
            .ToLookup(source => nodeOf[source]);
    }

    private static Residents ResidentsOf(Game game, int[] agents)
    {
        double[] Pick(double[] values) =>
            agents.Length == values.Length ? values : Array.ConvertAll(agents, agent => values[agent]);
        return new(agents, Pick(game.Q), Pick(game.W), Pick(game.D), Pick(game.Start))
        {
            Parameters = [.. game.Parameters.Select(parameter => parameter with { Values = Pick(parameter.Values) })],
            Bounds = game.Bounds is { } bounds ? new(Pick(bounds.Min), Pick(bounds.Max)) : null,
        };
    }

    private static CompressedRows LinksOf(Network network, int[] agents)
    {
        if (agents.Length == network.Agents)
            return new(network.RowStarts, network.Sources, network.Weights);
        int[] rowStarts = new int[agents.Length + 1];
        for (int row = 0; row < agents.Length; row++)
            rowStarts[row + 1] = rowStarts[row] + network.SourcesOf(agents[row]).Length;
        var links = new CompressedRows(rowStarts, new int[rowStarts[^1]], new double[rowStarts[^1]]);
        for (int row = 0; row < agents.Length; row++)
        {
            network.SourcesOf(agents[row]).CopyTo(links.Sources.AsSpan(rowStarts[row]));
            network.WeightsOf(agents[row]).CopyTo(links.Weights.AsSpan(rowStarts[row]));
        }
        return links;
    }
}
