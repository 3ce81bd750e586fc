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
            var visit = new Visit(file, folder.Checkpoints, Regulator);
            member.OpenGate(Props.Create<NodeGate>(member, visit));
            try
            {
                Conclude(await ServeAsync(member, visit, interrupt));
                return;
            }
            catch (ContactLostException lost)
            {
                Log.Warning("Attempt ended: {Fault:l}", lost.Message);
                if (!outage.IsRunning)
                    note($"Contact lost: {lost.Message}. Calling it again for up to {settings.Deadlines.WaitInWords}.");
                else if (sawForeignCertificate)
                    throw Refused("its certificate is another deployment's", Admission.Fix(Refusal.OtherDeployment));
                else if (outage.Elapsed > settings.Deadlines.Wait)
                    throw NoAnswer();
                else
                    await Task.Delay(Deadlines.Pulse, interrupt);
            }
        }
    }

    private async Task<IToNode> ServeAsync(ClusterMember member, Visit visit, CancellationToken interrupt)
    {
        outage.Start();
        if (!await member.ReachesAsync(visit.Answered.Task, settings.Deadlines.Wait - outage.Elapsed, interrupt))
            throw NoAnswer();
        outage.Reset();
        if (!visit.Over.Task.IsCompleted)
            note($"Joined the regulator at {Regulator()}.");
        await member.ReachesAsync(visit.Over.Task, limit: null, interrupt);
        return await visit.Over.Task;
    }

    private void Conclude(IToNode lastWord)
    {
        if (lastWord is Refused { Reason: var reason })
            throw Refused(Admission.Cause(reason), Admission.Fix(reason));
        if (lastWord is Dismissed { Missing: [_, ..] missing })
            throw new MachineException(
                $"the regulator gave up on {NodeCount.Names(missing)}. Start every member again to carry on.");
    }

    private InputException Refused(string cause, string fix) =>
        new($"{file.Name} cannot join the regulator at {Regulator()}: {cause}. {fix}");

    private MachineException NoAnswer() => new(
        $"the regulator at {Regulator()} did not answer {file.Name} within {settings.Deadlines.WaitInWords}. " +
        $"Check that it runs and can be reached, then carry on with: agentssim resume {folder.Root}");
}
