using System.Threading.Channels;
using AgentsSim.Regulator.Policies;
using Akka.Actor;

namespace AgentsSim.Regulator.Rounds;

/// <summary>Speaks to the <see cref="RegulatorActor"/> of one attempt.</summary>
internal sealed class ActorLink(
    IActorRef regulator, IActorRef replyTo, ChannelReader<Decision> decisions, CancellationToken cancel, CancellationToken failed)
    : IRegulatorLink
{
    /// <summary>Starts the regulator actor. <paramref name="cancel"/> stops a design.</summary>
    public static async Task<ActorLink> StartAsync(
        AttemptScope scope, IPolicy policy, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        // The conductor has nothing else to do while the regulator decides, so both actors run on its thread.
        Task<IActorRef> SpawnAsync(Props props, string name) =>
            scope.SpawnAsync(props.WithDispatcher(SenderThreadDispatcher.Name), name);

        var decisions = Channel.CreateUnbounded<Decision>(new() { SingleReader = true });
        IActorRef regulator = await SpawnAsync(Props.Create(() => new RegulatorActor(policy, progress, cancel)), "regulator");
        IActorRef replyTo = await SpawnAsync(Props.Create(() => new DecisionReceiver(decisions.Writer)), "conductor");
        return new(regulator, replyTo, decisions.Reader, cancel, scope.Failed);
    }

    public ValueTask<Decision> DecideAsync(Observation seen) => AskAsync(seen);

    public ValueTask<Decision> AnswerAsync(RunPhase phase) => AskAsync(new AnswerNow(phase));

    public async Task<DesignResult?> DesignAsync()
    {
        try
        {
            return await regulator.Ask<DesignResult>(new DesignNow(), failed);
        }
        catch (Exception) when (cancel.IsCancellationRequested && !failed.IsCancellationRequested)
        {
            return null;
        }
    }

    public Task<RegulatorMemory> RememberAsync() => regulator.Ask<RegulatorMemory>(new Remember(), failed);

    // Akka's Ask would wake another thread in every round, to tidy up.
    private ValueTask<Decision> AskAsync(IRegulatorInput question)
    {
        regulator.Tell(question, replyTo);
        return decisions.ReadAsync(failed);
    }

    private sealed class DecisionReceiver(ChannelWriter<Decision> decisions) : UntypedActor
    {
        protected override void OnReceive(object message) => decisions.TryWrite((Decision)message);
    }
}
