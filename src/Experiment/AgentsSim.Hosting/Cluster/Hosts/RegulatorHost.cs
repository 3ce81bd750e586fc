using System.Collections.Concurrent;
using Akka.Actor;
using Serilog;

namespace AgentsSim.Hosting.Cluster.Hosts;

/// <summary>
/// The regulator's process: it gathers the nodes and plays, and after a fault does both again from the checkpoint.
/// </summary>
public sealed class RegulatorHost(MemberFile file, MemberSettings settings, RunOptions options, Action<string> warn)
    : IAsyncDisposable
{
    // Long enough for a node that is calling to be heard; a node that misses its dismissal ends by its own deadline.
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(5);

    // Strangers choose what they claim to be, so the warnings about them are capped.
    private const int MostWarnings = 100;

    private readonly RegulatorSetup setup = file.Regulator!;
    private readonly BoundaryCensus census = new();
    private readonly Attendance attendance = new(file.Nodes);
    private readonly ConcurrentDictionary<string, bool> warned = new();
    private readonly RetryBudget retries = new();
    private readonly Stopwatch outage = new();
    private (ClusterMember Member, AttemptPlan AttemptPlan, IActorRef Gate)? current;
    private string? lastFault;
    private Dismissed? dismissal;

    /// <summary>Told the port at the start of each attempt.</summary>
    public Action<int>? OnListening { get; init; }

    /// <summary>Returns the run's outcome, also if it had ended before. Throws MachineException if nodes stay away.</summary>
    public async Task<RunOutcome> RunAsync(CancellationToken interrupt)
    {
        RunOutcome? outcome = SavedOutcome.IfEnded(options.Folder!);
        if (outcome is null)
        {
            RunOutcome played = await PlayAsync(asksNodes: true, interrupt);
            outcome = played.Concluded(new(played.KnownFeatures!, setup.Brief.Settings), options);
        }
        if (outcome.Summary.Status != RunStatus.Interrupted)
            dismissal = new(0, []);
        return outcome;
    }

    /// <summary>Tells the nodes, if the run has ended or was given up. Otherwise they wait for the regulator to return.</summary>
    public async ValueTask DisposeAsync()
    {
        if (dismissal is not null)
        {
            (_, AttemptPlan plan, IActorRef gate) = current ?? Open(resumeFrom: null);
            plan.Dismissal = dismissal;
            gate.Tell(new RegulatorGate.DismissAll());
            await Task.WhenAny(plan.AllLeft.Task, Task.Delay(Farewell));
        }
        await CloseAsync();
    }

    /// <summary>Plays to the end, and leaves the verdict and the summary to the caller.</summary>
    internal async Task<RunOutcome> PlayAsync(bool asksNodes, CancellationToken interrupt)
    {
        while (true)
        {
            RunCheckpoint? from = RunCheckpoint.Find(options.Folder, setup);
            (ClusterMember member, AttemptPlan plan, _) = Open(from?.NodeRound);
            try
            {
                Connection[] nodes = await GatherAsync(member, plan, interrupt);
                Log.Information("All nodes are ready; playing from round {Round}", from?.State.Round ?? 0);
                RunOptions bounded = options with { RoundDeadline = settings.Deadlines.Round, AsksNodes = asksNodes };
                return await RegulatorSide.RunAsync(setup, new(member.Scope, plan.Inbox, nodes, from), bounded, interrupt);
            }
            catch (RoundOverdueException overdue)
            {
                throw GiveUp([.. overdue.Nodes], $"did not finish a round within {settings.Deadlines.RoundInWords}");
            }
            catch (ContactLostException lost)
            {
                interrupt.ThrowIfCancellationRequested();
                NoteFault(lost.Message, from);
                await CloseAsync();
            }
        }
    }

    private async Task<Connection[]> GatherAsync(ClusterMember member, AttemptPlan plan, CancellationToken interrupt)
    {
        outage.Start();
        while (!await member.ReachesAsync(plan.Connected.Task, Deadlines.Pulse / 4, interrupt))
        {
            if (outage.Elapsed > settings.Deadlines.Wait)
                throw StayedAway();
            int[] absent = attendance.UnheardFor(2 * Deadlines.Pulse);
            options.Progress?.Report(new(absent.Length > 0 ? $"Waiting for {NodeCount.Names(absent)}" : "Connecting the nodes"));
        }
        outage.Reset();
        options.Progress?.Report(new("Starting the agents"));
        return await member.ReachesAsync(plan.Ready.Task, settings.Deadlines.Round, interrupt)
            ? await plan.Ready.Task
            : throw GiveUp(
                attendance.ShortOf(NodeStage.Ready), $"did not start its agents within {settings.Deadlines.RoundInWords}");
    }

    // The outage lasts until all nodes are connected again, however many attempts that takes.
    private void NoteFault(string fault, RunCheckpoint? from)
    {
        lastFault = fault;
        Log.Warning("Attempt ended: {Fault:l}", fault);
        if (outage.Elapsed > settings.Deadlines.Wait)
            throw StayedAway();
        if (outage.IsRunning)
            return;
        if (retries.IsHopeless(from?.NodeRound ?? -1))
            throw GiveUp([], $"lost contact {RetryBudget.MostInARow} times without a new checkpoint");
        warn($"{fault}. Waiting up to {settings.Deadlines.WaitInWords} for all nodes, to play on from the last checkpoint.");
    }

    private MachineException StayedAway()
    {
        string wait = settings.Deadlines.WaitInWords;
        return attendance.UnheardFor(settings.Deadlines.Wait / 2) is [_, ..] absent
            ? GiveUp(absent, lastFault is null ? $"did not join within {wait}" : $"stayed away for {wait}")
            : GiveUp(attendance.ShortOf(NodeStage.Connected), $"reached the regulator but not every other node within {wait}");
    }

    // Naming no node blames them all.
    private MachineException GiveUp(int[] nodes, string what)
    {
        dismissal = new(0, nodes is [] ? [.. Enumerable.Range(0, file.Nodes)] : nodes);
        string fault = lastFault is null ? "" : $" (last fault: {lastFault})";
        string refusal = warned.IsEmpty ? "" : $"The regulator {warned.Keys.Min(StringComparer.Ordinal)} ";
        string then = options.Caller is null ? $", then carry on with: agentssim resume {options.Folder!.Root}" : ".";
        return new($"{NodeCount.Names(dismissal.Missing)} {what}{fault}. {refusal}See to the nodes and the network{then}");
    }

    private (ClusterMember, AttemptPlan, IActorRef) Open(long? resumeFrom)
    {
        var member = ClusterMember.Start(settings with
        {
            OnMembershipMessage = census.Count,
            OnWireMessage = census.CountBytes,
            ReadsOnlyTotals = setup.SeesTotals,
            OnForeignCertificate = () => WarnOnce("refused a caller whose certificate is not one of this deployment's."),
        });
        var inbox = new RegulatorInbox(Random.Shared.NextInt64(1, long.MaxValue), census) { TakesOnlyTotals = setup.SeesTotals };
        var plan = new AttemptPlan(file.Deployment, inbox, resumeFrom, attendance, WarnOnce) { Dismissal = dismissal };
        current = (member, plan, member.OpenGate(Props.Create<RegulatorGate>(member, plan)));
        OnListening?.Invoke(member.Port);
        return current.Value;
    }

    private async Task CloseAsync()
    {
        (ClusterMember? member, current) = (current?.Member, null);
        if (member is not null)
            await member.DisposeAsync();
    }

    private void WarnOnce(string warning)
    {
        if (warned.Count < MostWarnings && warned.TryAdd(warning, true))
            warn(warning);
    }
}
