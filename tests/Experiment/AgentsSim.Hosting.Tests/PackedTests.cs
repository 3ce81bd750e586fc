using AgentsSim.Agents;
using AgentsSim.Agents.Delivery;
using AgentsSim.Agents.Packed;
using AgentsSim.Games;
using AgentsSim.Games.Formulas;
using AgentsSim.Protocol.Settings;

namespace AgentsSim.Hosting.Tests;

/// <summary>A block's vector and scalar paths, against the same agents as each plays by itself.</summary>
public class PackedTests
{
    private const int Rounds = 6;

    private static readonly Dictionary<string, Func<NodeSetup, NodeSetup>> Variants = new()
    {
        ["plain"] = node => node,
        ["one weight"] = node => WithWeight(node, 0.3),
        ["bounds"] = WithBounds,
        ["mask"] = node => node with { Mask = new(Epsilon: 1, D: 1, W: 0.01, Q: 0.1), MaskSecret = Masking.SecretFromSeed(1) },
        ["formula"] = WithFormula,
        ["events"] = node => WithEvents(WithWeight(node, 1), "d"),
        ["events of a formula"] = node => WithEvents(WithFormula(node), "own"),
        ["masked events"] = node => WithEvents(node, "q") with { Mask = new(1, Q: 0.1), MaskSecret = Masking.SecretFromSeed(2) },
        ["one delay"] = node => node with { Timing = new() { NeighborDelay = Delay.Fixed(2) } },
        ["late interventions"] = node => node with { Timing = new() { InterventionDelay = new(0, 2, DelayDraw.Message) } },
        ["loss and delays"] = node =>
            node with { Timing = new() { Loss = PerAgent.All(0.3), NeighborDelay = new(0, 2, DelayDraw.Link) } },
        ["timing models"] = node => WithBounds(node) with
        {
            Timing = new() { Activation = PerAgent.All(0.7), Inertia = PerAgent.All(0.2), Noise = PerAgent.All(0.1) },
        },
        ["round robin"] = node => node with { Timing = new() { ActivationOrder = ActivationOrder.RoundRobin } },
    };

    public static TheoryData<string> VariantNames => [.. Variants.Keys];

    [Theory]
    [MemberData(nameof(VariantNames))]
    public void Blocks_give_the_bits_of_agents_that_play_by_themselves(string variant)
    {
        // Too small for vectors; a length that fills no vector; and more than one stretch.
        int[] sizes = [7, 67, Block.Stretch + 131];
        var random = new Random(1);
        NodeSetup node = Variants[variant](RandomNode(sizes.Sum(), random));
        var layout = new BoardLayout(node);
        Block[] blocks = [.. sizes.Select((size, index) => new Block(node, layout, sizes[..index].Sum(), size))];
        var revision = new RevisionRule(node.Timing, node.AgentsInGame, node.TimingKey);
        Agent[] alone = [.. node.Agents.Ids.Select(id => new Agent(node.SetupOf(id), revision, node.Agents.Start[id]))];
        Signals packed = Start(node, layout);
        Signals plain = Start(node, layout);

        for (int round = 0; round < Rounds; round++)
        {
            double[] interventions = Draw(node.Count, random, -3, 3);
            packed = Offered(packed, interventions, node.Timing);
            plain = Offered(plain, interventions, node.Timing);
            double[] expected = PlayAlone(alone, node, layout, plain);
            double[] actual = new double[node.Count];

            int least = blocks.Min(block => block.Play(packed, actual));

            Assert.Equal(Bits(expected), Bits(actual));
            Assert.Equal(plain.InformedAsOf, packed.InformedAsOf);
            Assert.Equal(plain.InformedAsOf.Min(), least);
            packed = Answered(packed, actual, node.Timing);
            plain = Answered(plain, expected, node.Timing);
        }
    }

    [Fact]
    public void Events_and_masks_leave_the_nodes_own_arrays_as_they_were()
    {
        NodeSetup node = Variants["masked events"](RandomNode(100, new(2)));
        double[] before = [.. node.Agents.Q, .. node.Agents.W, .. node.Agents.D, .. node.Links.Weights];

        new BlockAgents(node, first: 0, count: 100).UndergoEventsUpTo(Rounds);

        Assert.Equal(before, (double[])[.. node.Agents.Q, .. node.Agents.W, .. node.Agents.D, .. node.Links.Weights]);
    }

    [Fact]
    public void Vectors_cut_off_zeros_infinities_and_undefined_actions_as_the_plain_step_does()
    {
        double[] edges = [double.NegativeInfinity, -1, -0.0, 0, double.Epsilon, 1, double.PositiveInfinity];
        foreach (double min in edges)
        {
            foreach (double max in edges.Where(max => max >= min))
            {
                double[] actions = [double.NaN, .. edges];
                double[] expected = Array.ConvertAll(actions, action => Math.Clamp(action, min, max));

                BestResponses.Clamp(Repeat(min, actions.Length), Repeat(max, actions.Length), actions);

                Assert.Equal(Bits(expected), Bits(actions));
            }
        }
    }

    private static double[] PlayAlone(Agent[] agents, NodeSetup node, BoardLayout layout, Signals signals)
    {
        var router = new MessageRouter(node, layout);
        for (int id = 0; id < agents.Length; id++)
        {
            double[] neighbors = new double[node.Links.RowStarts[id + 1] - node.Links.RowStarts[id]];
            Received received = router.WithIntervention(id, signals, router.Hear(id, signals, neighbors));
            if (agents[id].TakeTurn(signals.Moment, neighbors, received.Intervention))
                signals.InformedAsOf[id] = received.OldestStep;
        }
        return Array.ConvertAll(agents, agent => agent.Action);
    }

    private static Signals Start(NodeSetup node, BoardLayout layout) =>
        Signals.AtStart(new(0, 0, Timed: true), node.Agents.Start, new double[node.Count], node, layout, last: null);

    private static Signals Offered(Signals signals, double[] interventions, Timing timing) => signals with
    {
        Moment = signals.Moment with { SteerRound = (int)signals.Moment.Step },
        Interventions = signals.Interventions.Then(interventions, timing.InterventionDelay),
    };

    private static Signals Answered(Signals signals, double[] actions, Timing timing) =>
        signals with { Moment = signals.Moment.Next, Actions = signals.Actions.Then(actions, timing.NeighborDelay) };

    // Most agents have up to six links, some have none, and a few are hubs.
    private static NodeSetup RandomNode(int agents, Random random)
    {
        List<int> rowStarts = [0];
        List<int> sources = [];
        for (int id = 0; id < agents; id++)
        {
            int degree = id % 97 == 0 ? 60 : random.Next(7);
            sources.AddRange(Enumerable.Range(0, degree).Select(_ => random.Next(agents)).Distinct().Order());
            rowStarts.Add(sources.Count);
        }
        var residents = new Residents(
            [.. Enumerable.Range(0, agents)], Q: Draw(agents, random, 0.8, 1.4), W: Draw(agents, random, -0.1, 0.1),
            D: Draw(agents, random, -5, 5), Start: Draw(agents, random, -1, 1));
        var links = new Core.CompressedRows([.. rowStarts], [.. sources], Draw(sources.Count, random, -2, 2));
        return new(Node: 0, agents, residents, links, Peers: [], new(), new(1), Mask: null, MaskSecret: []);
    }

    private static NodeSetup WithWeight(NodeSetup node, double weight) =>
        node with { Links = node.Links with { Weights = Repeat(weight, node.Links.Sources.Length) } };

    private static NodeSetup WithBounds(NodeSetup node) =>
        node with { Agents = node.Agents with { Bounds = new(Draw(node.Count, new(3), -4, -1), Draw(node.Count, new(4), 1, 4)) } };

    private static NodeSetup WithFormula(NodeSetup node) => node with
    {
        Response = new Formula("own * x + (w * s + d + u) / q", ["own"]),
        Agents = node.Agents with { Parameters = [new("own", Draw(node.Count, new(5), 0, 0.5))] },
    };

    private static NodeSetup WithEvents(NodeSetup node, string parameter)
    {
        IEnumerable<int> linked = node.Agents.Ids.Where(id => id % 3 == 0 && node.Links.Sources[node.LinksOf(id)].Length > 1);
        Shock[] shocks =
        [
            new(Round: 1, parameter, ShockKind.Set, Agents: [3, 70, node.Count - 1], Values: [0.7, 0.9, 1.1]),
            new(Round: 1, parameter, ShockKind.Scale, Agents: [], Values: [1.3]),
            new(Round: 3, parameter, ShockKind.Add, Agents: [70], Values: [0.2]),
        ];
        LinkChange ChangeOf(int id) => new(Round: 2, From: node.Links.Sources[node.Links.RowStarts[id] + 1], To: id, Weight: -3);
        LinkChange[] links = [.. linked.Select(ChangeOf)];
        return node with { Events = new(new(shocks, links), node.Agents.Parameters) };
    }

    private static double[] Draw(int count, Random random, double low, double high) =>
        [.. Enumerable.Range(0, count).Select(_ => low + ((high - low) * random.NextDouble()))];

    private static double[] Repeat(double value, int count) => [.. Enumerable.Repeat(value, count)];

    private static long[] Bits(double[] values) => Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);
}
