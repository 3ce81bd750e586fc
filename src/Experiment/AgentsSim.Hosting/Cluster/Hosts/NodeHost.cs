using Akka.Actor;
using Serilog;

namespace AgentsSim.Hosting.Cluster.Hosts;

/// <summary>An agent node's process: it serves one attempt after another until the regulator dismisses it.</summary>
public sealed class NodeHost(MemberFile file, MemberSettings settings, RunFolder folder, Action<string> note)
{
    private readonly Stopwatch outage = new();
    private volatile bool sawForeignCertificate;

    /// <summary>Where the regulator is now, if that is known.</summary>
    public Func<Endpoint?> Regulator { get; init; } = () => file.RegulatorAddress;

    /// <summary>Takes the rounds of a node whose regulator sees only totals.</summary>
    public INodeRecorder? Recorder { get; init; }

    private RegulatorSearch Search => field ??= new(file.Name, settings, Regulator, note);

    /// <summary>
    /// Returns when the run has ended. Throws if this node is refused, or the regulator stays away or gives up.
    /// </summary>
    public async Task RunAsync(CancellationToken interrupt)
    {
        while (true)
        {
            sawForeignCertificate = false;
            await using var member =
                ClusterMember.Start(settings with { OnForeignCertificate = () => sawForeignCertificate = true });
            RegulatorSearch search = Search;
            var visit = new Visit(file, folder.Checkpoints, () => search.Address) { Recorder = Recorder };
            member.OpenGate(Props.Create<NodeGate>(member, visit));
            try
            {
                await ConcludeAsync(await ServeAsync(member, visit, interrupt), visit, interrupt);
                return;
            }
            catch (ContactLostException lost)
            {
                Log.Warning("Attempt ended: {Fault:l}", lost.Message);
                if (!outage.IsRunning)
                {
                    note($"Contact lost: {lost.Message}. Calling it again for up to {settings.Deadlines.WaitInWords}.");
                    continue;
                }
                if (sawForeignCertificate)
                    throw Search.Refusal("its certificate is another deployment's", Admission.Fix(Refusal.OtherDeployment));
                await RequireHopeAsync(interrupt);
                await Task.Delay(Deadlines.Pulse, interrupt);
            }
        }
    }

    private async Task<IToNode> ServeAsync(ClusterMember member, Visit visit, CancellationToken interrupt)
    {
        outage.Start();
        while (!await member.ReachesAsync(visit.Answered.Task, Deadlines.Pulse / 4, interrupt))
        {
            if (visit.Greeted.Task.IsCompleted)
                Search.NoteGreeting(await visit.Greeted.Task);
            await RequireHopeAsync(interrupt, visit.Answered.Task);
        }
        outage.Reset();
        Search.NoteAnswer();
        if (!visit.Over.Task.IsCompleted)
            note($"Joined the regulator at {Search.Address}.");
        await member.ReachesAsync(visit.Over.Task, limit: null, interrupt);
        return await visit.Over.Task;
    }

    private async Task RequireHopeAsync(CancellationToken interrupt, Task? answer = null)
    {
        bool overdue = outage.Elapsed > settings.Deadlines.Wait;
        await Search.ExamineAsync(now: overdue, interrupt);
        if (overdue && answer?.IsCompleted != true)
        {
            throw new MachineException(
                $"the regulator at {Search.Address} did not answer {file.Name} within {settings.Deadlines.WaitInWords}" +
                $"{Search.Cause}. Check that it runs and can be reached, then carry on with: agentssim resume {folder.Root}");
        }
    }

    private async Task ConcludeAsync(IToNode lastWord, Visit visit, CancellationToken interrupt)
    {
        if (lastWord is Refused { Reason: var reason })
            throw Search.Refusal(Admission.Cause(reason), Admission.Fix(reason));
        if (lastWord is not Dismissed { Missing: [_, ..] missing })
            return;

        string[] findings = await Task.WhenAll(visit.Unheard.Select(async peer =>
        {
            Finding finding = await Reachability.ExamineAsync(peer.Address, settings, interrupt);
            string cause = Reachability.Words(finding, settings);
            return $"{file.Name} never heard {NodeCount.Name(peer.Node)} at {peer.Address}: {cause}. ";
        }));
        throw new MachineException($"the regulator gave up on {NodeCount.Names(missing)}. {string.Concat(findings)}" +
            "Start every member again to carry on.");
    }
}
