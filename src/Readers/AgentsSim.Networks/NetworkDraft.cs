using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

internal enum Direction
{
    OneWay,
    BothWays,

    /// <summary>As <see cref="NetworkDraft.GraphIsDirected"/> says, which GML may set after the links.</summary>
    AsGraph,
}

/// <summary>The agents' names, and the place among them of each number that a reader gave its links (null: the same).</summary>
internal sealed record AgentOrder(IReadOnlyList<string> Names, int[]? Places = null)
{
    /// <summary>The file lists only links, so the order of the agents is one that the reader chose.</summary>
    public bool IsImplied { get; private init; }

    public static AgentOrder Of(NameIndex agents)
    {
        (string[] names, int[] places) = agents.Ordered();
        return new(names, places) { IsImplied = true };
    }
}

/// <summary>What a format's reader fills in. The rules that hold for every format are applied here.</summary>
internal sealed class NetworkDraft
{
    private readonly List<Link>[] links = [[], [], []];
    private readonly int wantedGraph;
    private int count;

    public NetworkDraft(InputFile file, NetworkOptions options, int wantedGraph)
    {
        (File, Options, this.wantedGraph, KeepsWeights) = (file, options, wantedGraph, !options.IgnoresWeights);
        (Relations, Attributes) = (new(this), new(this));
    }

    public InputFile File { get; }

    public NetworkOptions Options { get; }

    public bool KeepsWeights { get; }

    public RelationChoice Relations { get; }

    public LinkAttributes Attributes { get; }

    public bool GraphIsDirected { get; set; }

    /// <summary>For a file that does not state its direction: whether it looks like half of an undirected network.</summary>
    public Func<Network, bool>? MayBeUndirected { get; set; }

    /// <summary>The names of the separate graphs met in the file.</summary>
    public List<string> Graphs { get; } = [];

    /// <summary>Held back, since a file with several graphs is read twice.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Notes the start of a graph, and tells whether it is the one to read.</summary>
    public bool EntersGraph(string? name)
    {
        Graphs.Add(name is [_, ..] ? name : $"{Graphs.Count + 1}");
        return Graphs.Count - 1 == wantedGraph;
    }

    public void Add(int from, int to, double weight, Direction direction = Direction.OneWay)
    {
        if (weight == 0)
            return;
        if ((count += direction == Direction.BothWays ? 2 : 1) > NetworkBuilder.MaxLinks)
        {
            throw File.Error(
                $"it has more than the limit of {Wording.Count(NetworkBuilder.MaxLinks, "link")}. Use a part of the network.");
        }
        links[(int)direction].Add(new(from, to, KeepsWeights ? weight : 1));
    }

    /// <summary>A count of agents that the file claims, checked before anything is allocated for them.</summary>
    public int AgentCount(ReadOnlySpan<char> claimed, long line)
    {
        if (claimed.IsEmpty || claimed.ContainsAnyExceptInRange('0', '9'))
            throw File.Error(line, $"{Wording.Quote(claimed)} is not a number of nodes. Write a whole number.");
        return int.TryParse(claimed, out int agents) && agents <= NetworkBuilder.MaxAgents
            ? agents
            : throw File.Error(line, $"{Wording.Quote(claimed)} nodes are more than the limit of " +
                $"{Wording.Count(NetworkBuilder.MaxAgents, "agent")}. Check the number, or use a part of the network.");
    }

    /// <summary>For formats in which a link has one value and no attributes.</summary>
    public void RequireNoWeightName()
    {
        if (KeepsWeights && Options.Weight is { } name && !LinkAttributes.WeightKeys.Contains(NameText.Key(name)))
        {
            throw File.Error(
                $"its links have no attributes, so none named {Wording.Quote(name)}. Leave out {Options.Names.Of("weight")}.");
        }
    }

    public void Warn(string message) => Warnings.Add($"{File.Path}: {message}");

    public void WarnOfTime() => Warn("the graph changes over time. Every node and edge was read, whenever it exists.");

    public InputException WeightChanges(long line) => File.Error(
        line, $"the edge's weight changes over time. Export one moment, or give {Options.Names.Of("weight", "none")}.");

    public Network Build(AgentOrder agents)
    {
        if (agents.Names.Count is 0 or > NetworkBuilder.MaxAgents)
        {
            throw File.Error($"it has {Wording.Count(agents.Names.Count, "node")}; " +
                $"a network needs 1 to {NetworkBuilder.MaxAgents}. Check the file.");
        }
        Attributes.Conclude();
        Relations.Conclude();
        bool asGraphOneWay = GraphIsDirected && links[(int)Direction.AsGraph].Count > 0;
        bool anyOneWay = asGraphOneWay || links[(int)Direction.OneWay].Count > 0;
        (Network network, int selfLinks, int repeats) = Assemble(agents, mirror: false);
        bool mirrored = Options.Undirected == true && anyOneWay && !IsSymmetric(network);
        if (mirrored)
            (network, selfLinks, repeats) = Assemble(agents, mirror: true);

        if (selfLinks > 0)
            Warn($"dropped {Wording.Count(selfLinks, "self-link")}.");
        // A link that goes both ways repeats in two entries of P.
        if (repeats > 0)
            Warn($"summed {Wording.Count(mirrored || !anyOneWay ? repeats / 2 : repeats, "repeated link")}.");
        if (Options.Undirected is null && MayBeUndirected?.Invoke(network) == true)
        {
            Warn("no link has its reverse, as in an undirected network that was saved with each link once. If it is one, give " +
                $"{Options.Names.Of("undirected", "true")}; {Options.Names.Of("undirected", "false")} confirms one way.");
        }
        return network;
    }

    private static bool IsSymmetric(Network network)
    {
        Network mirror = network.Transposed();
        return mirror.RowStarts.SequenceEqual(network.RowStarts) && mirror.Sources.SequenceEqual(network.Sources)
            && mirror.Weights.SequenceEqual(network.Weights);
    }

    private (Network, int SelfLinks, int Repeats) Assemble(AgentOrder agents, bool mirror)
    {
        var builder = new NetworkBuilder(count);
        try
        {
            foreach (Direction direction in Enum.GetValues<Direction>())
            {
                bool bothWays = mirror || direction == Direction.BothWays || (direction == Direction.AsGraph && !GraphIsDirected);
                foreach (Link link in links[(int)direction])
                {
                    (int from, int to) = agents.Places is { } places
                        ? (places[link.From], places[link.To])
                        : (link.From, link.To);
                    if (bothWays)
                        builder.AddUndirected(from, to, link.Weight);
                    else if (Options.Transpose)
                        builder.Add(to, from, link.Weight);
                    else
                        builder.Add(from, to, link.Weight);
                }
            }
            return (builder.Build(agents.Names), builder.SelfLinks, builder.Repeats);
        }
        catch (InputException error)
        {
            throw File.Error(error.Message, error);
        }
    }
}
