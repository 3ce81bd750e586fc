using System.Net;

namespace AgentsSim.Hosting.Cluster.Files;

public enum Protection { None, Tls, Insecure }

/// <summary>Where the members of a deployment will run, and what protects the messages between them.</summary>
public sealed record Topology(Endpoint Regulator, IReadOnlyList<Endpoint> Nodes, Protection Protection)
{
    public const int DefaultPort = 7400;

    /// <summary>Free ports on loopback, which the members learn from their launcher.</summary>
    public static Topology Launched(int nodes) =>
        new(Endpoint.AnyLoopbackPort, [.. Enumerable.Repeat(Endpoint.AnyLoopbackPort, nodes)], Protection.None);

    /// <summary>What the options of <c>split</c> ask for. Anything beyond loopback gets TLS, unless that is declined.</summary>
    public static Topology Of(int nodes, string? hosts, int port, bool tls, bool insecure)
    {
        NodeCount.Check(nodes);
        if (tls && insecure)
            throw new InputException("--tls and --insecure contradict each other. Give one of them.");
        if (port < 1 || port > IPEndPoint.MaxPort - (hosts is null ? 0 : nodes))
            throw new InputException($"--port is {port}. Give a number from 1 to {IPEndPoint.MaxPort - nodes}.");
        Endpoint[] members = hosts is null
            ? [Endpoint.AnyLoopbackPort with { Port = port }, .. Launched(nodes).Nodes]
            : Listed(hosts, nodes, port);
        Protection protection = insecure ? Protection.Insecure : tls || !members[0].IsLoopback ? Protection.Tls : Protection.None;
        return new(members[0], members[1..], protection);
    }

    private static Endpoint[] Listed(string hosts, int nodes, int port)
    {
        string[] names = hosts.Split(',');
        if (names.Length != nodes + 1)
            throw new InputException(
                $"--hosts lists {names.Length} addresses. List {nodes + 1}: the regulator's, then each node's.");
        Endpoint[] members = [.. names.Select((host, index) => Endpoint.Parse(host, port + index, "--hosts"))];
        if (Array.Find(members, member => member.IsEveryInterface || member.Port == 0) is { } vague)
            throw new InputException(
                $"--hosts: others cannot call {vague}. Name the machine and a port; 'node --listen' takes 0.0.0.0.");
        if (members.CountBy(member => member).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
            throw new InputException($"--hosts lists {repeated} twice. Give every member a host or a port of its own.");
        if (members.DistinctBy(member => member.IsLoopback).Count() > 1)
            throw new InputException(
                "--hosts mixes loopback with other addresses, and other machines cannot call loopback. Name each machine.");
        return members;
    }
}
