using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using AgentsSim.Agents.Dispatch;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;

namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>How one process takes part in a cluster: the address that others call, and the one that it listens on.</summary>
public sealed record MemberSettings(Endpoint Address, Endpoint Listen, Deadlines Deadlines, TlsIdentity? Tls = null)
{
    /// <summary>Told of each of Akka.Cluster's own messages that arrives.</summary>
    public Action<object>? OnMembershipMessage { get; init; }

    /// <summary>Told of each of our own messages that arrives, and of its length in bytes.</summary>
    public Action<object, int>? OnWireMessage { get; init; }

    public Action? OnForeignCertificate { get; init; }

    /// <summary>See <see cref="Protocol.Serialization.WireSerializer.ReadsOnlyTotals"/>.</summary>
    public bool ReadsOnlyTotals { get; init; }

    /// <summary>The address that this member calls first. Its other peers are taken to have names of the same family.</summary>
    public Endpoint? Regulator { get; init; }

    public static MemberSettings OnLoopback(Deadlines deadlines) =>
        new(Endpoint.AnyLoopbackPort, Endpoint.AnyLoopbackPort, deadlines);

    public Address AddressOf(Endpoint member) =>
        new(Tls is null ? "akka.tcp" : "akka.ssl.tcp", ActorSystems.Name, member.UrlHost, member.Port);

    /// <summary>Akka looks up every peer's name in one family, whatever this member listens on.</summary>
    public bool ResolvesToIPv6()
    {
        IEnumerable<Endpoint> hosts = new[] { Regulator, Address }.OfType<Endpoint>().OrderByDescending(host => host.IsName);
        bool listensOnIPv6Alone = Listen is { IsIPv6: true, IsEveryInterface: false };
        return PrefersIPv6([.. hosts.Select(host => host.Addresses())], listensOnIPv6Alone);
    }

    /// <summary>The first host that is known decides. One with both families is called over IPv4, where that can work.</summary>
    internal static bool PrefersIPv6(IPAddress[][] hosts, bool listensOnIPv6Alone)
    {
        static bool IsIPv6(IPAddress ip) => ip.AddressFamily == AddressFamily.InterNetworkV6;
        return Array.Find(hosts, host => host is not []) is { } known
            && (listensOnIPv6Alone ? Array.Exists(known, IsIPv6) : Array.TrueForAll(known, IsIPv6));
    }

    public ActorSystemSetup ToSetup()
    {
        ActorSystemSetup setup = BootstrapSetup.Create().WithConfig(ToConfig(ResolvesToIPv6()))
            .And(SerializerAllowList.Setup(this));
        return Tls is null ? setup : setup.And(new DotNettySslSetup(
            Tls.Load(), suppressValidation: false, requireMutualAuthentication: true, (peer, _, _, _, _) => Accepts(peer)));
    }

    private bool Accepts(X509Certificate2? peer)
    {
        bool trusted = Tls!.Trusts(peer);
        if (!trusted)
            OnForeignCertificate?.Invoke();
        return trusted;
    }

    // Looked up here, since a member's own name need not have the family of its peers' names.
    private string ListeningHost(bool ipv6) => (Listen.Resolve(ipv6) ?? Listen.Resolve(!ipv6))?.ToString() ?? Listen.Host;

    internal Config ToConfig(bool ipv6) => ConfigurationFactory.ParseString($$"""
        # Sockets and timers are served by the thread pool, where they would queue behind the work of a million agents.
        {{AgentDispatch.BlockDispatcher}} {
          executor = fork-join-executor
          fork-join-executor { parallelism-min = 1, parallelism-factor = 1, parallelism-max = 1024 }
        }
        akka {
          # Calling a member that has not started yet is routine here, and Akka warns of every try.
          loglevel = ERROR
          log-serializer-override-on-start = off
          actor {
            provider = cluster
            creation-timeout = 120s
            serialization-settings.allow-unregistered-types = off
          }
          # A cluster is abandoned, never left: leaving needs the consent of members that may be gone.
          coordinated-shutdown.run-by-actor-system-terminate = off
          remote {
            startup-timeout = 120s
            handshake-timeout = {{(long)Deadlines.Silence.TotalMilliseconds}}ms
            retry-gate-closed-for = 100ms
            flush-wait-on-shutdown = 200ms
            log-remote-lifecycle-events = off
            dot-netty.tcp {
              hostname = "{{ListeningHost(ipv6)}}"
              port = {{Listen.Port}}
              public-hostname = "{{Address.Host}}"
              public-port = {{Address.Port}}
              dns-use-ipv6 = {{(ipv6 ? "on" : "off")}}
              enable-ssl = {{(Tls is null ? "off" : "on")}}
              connection-timeout = {{(long)Deadlines.Silence.TotalMilliseconds}}ms
              # In .NET this option would also let a second process listen on the same port.
              tcp-reuse-addr = off
              # Every round waits for its last message, and the messages are batches already.
              batching.enabled = off
              server-socket-worker-pool { pool-size-min = 1, pool-size-max = 1 }
              client-socket-worker-pool { pool-size-min = 1, pool-size-max = 1 }
            }
          }
          cluster {
            # A round needs every node, so no side of a partition may carry on: all members end the cluster themselves.
            downing-provider-class = "Akka.Cluster.NoDowning, Akka.Cluster"
            allow-weakly-up-members = off
            periodic-tasks-initial-delay = 50ms
            gossip-interval = 250ms
            leader-actions-interval = 50ms
            retry-unsuccessful-join-after = 2s
            log-info = off
            failure-detector {
              implementation-class = "Akka.Remote.DeadlineFailureDetector, Akka.Remote"
              heartbeat-interval = {{(long)Deadlines.Pulse.TotalMilliseconds}}ms
              acceptable-heartbeat-pause = {{(long)Deadlines.Silence.TotalMilliseconds}}ms
              monitored-by-nr-of-members = {{NodeCount.Most}}
            }
          }
        }
        """).WithFallback(ActorSystems.Config);
}
