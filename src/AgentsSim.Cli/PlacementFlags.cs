using System.CommandLine;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Tables;

namespace AgentsSim.Cli;

/// <summary>The options of <c>split</c> that say how many nodes there are, or who lives on which.</summary>
internal sealed class PlacementFlags
{
    private readonly Option<int> nodes = new Option<int>("--nodes")
    {
        Description = $"How many agent nodes, up to {NodeCount.Most}. Agents are placed so that few links cross.",
        HelpName = "K",
    }.Ranging(1, NodeCount.Most);

    private readonly Option<string?> placement = new("--placement")
    {
        Description = "Who lives where: a table with the columns agent and node. Nodes are numbered from 1, or named.",
        HelpName = "FILE",
    };

    private readonly TableFlags table;

    public PlacementFlags(Command command)
    {
        command.Options.Add(nodes);
        command.Options.Add(placement);
        table = new(command);
    }

    public IEnumerable<string> Inputs(ParseResult parsed) => parsed.GetValue(placement) is { } path ? [path] : [];

    /// <summary>The count of nodes without a placement, or null if a placement gives it.</summary>
    public int? CountWithoutPlacement(ParseResult parsed)
    {
        if (parsed.GetValue(placement) is not null)
            return null;
        if (Array.Find(table.All, option => parsed.GetResult(option) is not null) is { } idle)
            throw new InputException($"{idle.Name} says how to read the table of --placement. Give that too, or leave it out.");
        return parsed.GetResult(nodes) is not null
            ? parsed.GetValue(nodes)
            : throw new InputException("Give --nodes with the number of nodes, or --placement with a table of agent and node.");
    }

    public PlacementFile? Read(ParseResult parsed, IReadOnlyList<string> agents, string? hosts, Action<string> warn)
    {
        if (parsed.GetValue(placement) is not { } path)
            return null;
        string[] nodeHosts = hosts?.Split(',', StringSplitOptions.TrimEntries)[1..] ?? [];
        var file = PlacementFile.Read(path, agents, nodeHosts, table.Read(parsed), warn);
        string has = $"{path} has {Wording.Count(file.Labels.Count, "node")} ({Wording.List(file.Labels)})";
        if (file.Labels.Count > NodeCount.Most)
            throw new InputException($"{has}, but a deployment has at most {NodeCount.Most}. Let more agents share a node.");
        if (parsed.GetResult(nodes) is not null && parsed.GetValue(nodes) != file.Labels.Count)
            throw new InputException($"{has}, but --nodes is {parsed.GetValue(nodes)}. Change the table, or leave out --nodes.");
        return file;
    }
}
