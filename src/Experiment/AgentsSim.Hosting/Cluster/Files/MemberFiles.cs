namespace AgentsSim.Hosting.Cluster.Files;

/// <summary>A scenario as one file for the regulator and one for each node.</summary>
public sealed record MemberFiles(MemberFile Regulator, IReadOnlyList<MemberFile> Nodes, int CrossingLinks)
{
    /// <summary>What <c>split --force</c> replaces.</summary>
    public static IReadOnlyCollection<string> Names { get; } = NamesFor(NodeCount.Most);

    /// <summary>See <see cref="Deployment.Recorded"/>. It is in no file.</summary>
    public RegulatorSetup? Recorded { get; init; }

    public IEnumerable<MemberFile> All => Nodes.Prepend(Regulator);

    public static string[] NamesFor(int nodes) =>
        [MemberFile.RegulatorName + ".json", .. Enumerable.Range(0, nodes).Select(node => NodeCount.Name(node) + ".json")];

    /// <summary>
    /// Masks come from the scenario's secret, as they do in one process, so the trajectory is the same. Unless
    /// <paramref name="nodeOf"/> gives each agent's node, agents are placed so that few links cross.
    /// </summary>
    public static MemberFiles Of(Scenario scenario, Topology topology, RunFolder? resumed = null, int[]? nodeOf = null)
    {
        nodeOf ??= Placement.Of(scenario.Game.Network, topology.Nodes.Count);
        Deployment parts = Deployment.Of(scenario, nodeOf).Resuming(resumed);
        var common = new MemberFile(Guid.NewGuid(), parts.Nodes.Count, topology.Regulator, topology.Regulator)
        {
            Insecure = topology.Protection == Protection.Insecure,
        };
        MemberFile[] files =
        [
            common with { Regulator = parts.Regulator },
            .. parts.Nodes.Select(node => common with
            {
                Address = topology.Nodes[node.Node],
                Node = node,
                OwnPart = node.Metering is null ? null : OwnPart.Of(parts.Regulator, node),
            }),
        ];
        if (topology.Protection == Protection.Tls)
        {
            IReadOnlyList<TlsIdentity> identities = TlsIdentity.Issue(common.Deployment, files.Select(file => file.Name));
            files = [.. files.Zip(identities, (file, tls) => file with { Tls = tls })];
        }
        return new(files[0], files[1..], Placement.CrossingLinks(scenario.Game.Network, nodeOf)) { Recorded = parts.Recorded };
    }

    /// <summary>The same files, which leave it to each node to draw its <see cref="NodeSecret"/>.</summary>
    public MemberFiles WithoutSecrets() => this with
    {
        Nodes = [.. Nodes.Select(file => file with { Node = file.Node! with { MaskSecret = [] } })],
    };

    public void WriteTo(string folder)
    {
        foreach (MemberFile file in All)
            file.WriteTo(folder);
    }
}
