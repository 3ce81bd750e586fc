using System.Collections.Concurrent;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Cluster.Hosts;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests.Cluster;

/// <summary>A deployment whose members are threads of the test, each with its own actor system and loopback port.</summary>
internal sealed class Rig(Scenario scenario, int nodes, Protection protection = Protection.None) : IAsyncDisposable
{
    private readonly TempFolder temp = new();
    private readonly CancellationTokenSource stop = new(Sample.Patience);
    private readonly List<Task> members = [];
    private volatile Endpoint? regulatorAddress;

    public MemberFiles Files { get; } = MemberFiles.Of(scenario, Topology.Launched(nodes) with { Protection = protection });

    public Deadlines Deadlines { get; set; } = new(Sample.Patience);

    public RunFolder Folder => new(temp["run"]);

    public ConcurrentQueue<string> Warnings { get; } = new();

    public Task<RunOutcome> StartRegulator(
        IRunWatcher? watcher = null, Proxy? behind = null, CancellationToken interrupt = default) =>
        Start(async () =>
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(stop.Token, interrupt);
            var options = new RunOptions
            {
                Folder = Folder,
                Watcher = watcher,
                CheckpointInterval = TimeSpan.FromMilliseconds(50),
            };
            MemberSettings settings = SettingsOf(Files.Regulator, behind);
            await using var host = new RegulatorHost(Files.Regulator, settings, options, Warnings.Enqueue)
            {
                OnListening = port => regulatorAddress = Endpoint.AnyLoopbackPort with { Port = port },
            };
            try
            {
                return await host.RunAsync(either.Token);
            }
            finally
            {
                regulatorAddress = null;
            }
        });

    public Task StartNode(MemberFile file, CancellationToken interrupt = default) => StartNode(file, "127.0.0.1", interrupt);

    public Task StartNode(MemberFile file, string calling, CancellationToken interrupt = default) => Start(async () =>
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop.Token, interrupt);
        var host = new NodeHost(file, file.Settings(Deadlines), new(temp[file.Name]), _ => { })
        {
            Regulator = () => regulatorAddress is { } address ? address with { Host = calling } : null,
        };
        await host.RunAsync(either.Token);
        return true;
    });

    public Task StartNodes() => Task.WhenAll(Files.Nodes.Select(file => StartNode(file)));

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll(members).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
        temp.Dispose();
    }

    private MemberSettings SettingsOf(MemberFile file, Proxy? proxy) => proxy is null
        ? file.Settings(Deadlines)
        : (file with { Address = file.Address with { Port = proxy.Port } })
            .Settings(Deadlines, file.Address with { Port = proxy.MemberPort });

    private Task<T> Start<T>(Func<Task<T>> member)
    {
        Task<T> running = Task.Run(member);
        members.Add(running);
        return running;
    }
}
