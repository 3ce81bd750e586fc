using System.Net;
using System.Net.Sockets;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Cluster.Membership;

namespace AgentsSim.Cli.Tests.Cluster;

public sealed class ReachabilityTests
{
    [Fact]
    public async Task A_peer_that_is_slow_to_start_TLS_is_not_called_without_it()
    {
        const byte TlsHandshake = 0x16;
        using var slow = new TcpListener(IPAddress.Loopback, 0);
        slow.Start();
        Endpoint peer = Endpoint.AnyLoopbackPort with { Port = ((IPEndPoint)slow.LocalEndpoint).Port };
        MemberFile node = MemberFiles.Of(Sample.Load(), Topology.Launched(1) with { Protection = Protection.Tls }).Nodes[0];

        Finding found = await Reachability.ExamineAsync(peer, node.Settings(new(Sample.Patience)), CancellationToken.None);

        Assert.Equal(Finding.Silent, found);
        using TcpClient caller = await slow.AcceptTcpClientAsync();
        Assert.False(slow.Pending());
        Assert.Contains(caller.GetStream().ReadByte(), (int[])[TlsHandshake, -1]);
    }
}
