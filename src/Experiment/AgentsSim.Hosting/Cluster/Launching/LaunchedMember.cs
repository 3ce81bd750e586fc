using AgentsSim.Hosting.Cluster.Hosts;
using AgentsSim.Regulator;
using Serilog;

namespace AgentsSim.Hosting.Cluster.Launching;

/// <summary>What a child of <see cref="LocalCluster"/> does. Its launcher holds the run folder and talks to the user.</summary>
public static class LaunchedMember
{
    public const string Option = "--launched";
    public const string WatchedOption = "--watched";

    internal static string LogOf(string memberFile) => Path.ChangeExtension(memberFile, ".log");

    public static async Task RunAsync(string path, RunFolder folder, bool watched, CancellationToken signal)
    {
        using var parent = new Parent(signal);
        var file = MemberFile.Read(path);
        using var log = new RunLog(LogOf(path));
        Log.Information("Running as process {Id}", Environment.ProcessId);
        MemberSettings settings = file.Settings(Deadlines.Of());
        if (file.Node is not null)
        {
            var node = new NodeHost(file, settings, folder, note => Log.Information("{Note:l}", note))
            {
                Regulator = () => parent.Founder,
                Recorder = parent,
            };
            // Not interrupted: the regulator needs every node for its last checkpoint.
            await node.RunAsync(CancellationToken.None);
            return;
        }
        var options = new RunOptions { Folder = folder, Progress = parent, Watcher = watched ? parent : null };
        if (watched && file.Regulator!.SeesTotals)
            options = options with { Watcher = null, Pace = parent.ShownAsync };
        if (file.Regulator!.Brief.Settings.Policy == PolicyKind.Caller)
            options = options with { Caller = parent };
        // Never disposed: the launcher ends the nodes, sooner than a dismissal would.
        var regulator = new RegulatorHost(file, settings, options, parent.Warn) { OnListening = parent.Listening };
        RunOutcome outcome = await regulator.PlayAsync(asksNodes: false, parent.Interrupt);
        await Log.CloseAndFlushAsync();
        await parent.FinishAsync(outcome.Summary);
    }
}
