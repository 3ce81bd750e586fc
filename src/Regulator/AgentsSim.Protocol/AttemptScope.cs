using Akka.Actor;

namespace AgentsSim.Protocol;

/// <summary>
/// The parent of one attempt's actors in this process. It reports their first failure, and stops them together.
/// </summary>
public sealed class AttemptScope : IDisposable
{
    private readonly TaskCompletionSource<Exception> failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource failed = new();
    private readonly IActorRef parent;

    public AttemptScope(IActorRefFactory system) => parent = system.ActorOf(Props.Create<Parent>(this));

    /// <summary>Completes when an actor has thrown, or <see cref="Fail"/> was called.</summary>
    public Task<Exception> Failure => failure.Task;

    /// <summary>Cancelled once <see cref="Failure"/> is known.</summary>
    public CancellationToken Failed => failed.Token;

    public Task<IActorRef> SpawnAsync(Props props, string name) => parent.Ask<IActorRef>(new Spawn(props, name), Failed);

    /// <summary>Ends the attempt from outside, as when a node is lost.</summary>
    public void Fail(Exception error)
    {
        if (failure.TrySetResult(error))
            _ = failed.CancelAsync();
    }

    public void Dispose() => parent.Tell(PoisonPill.Instance);

    private sealed record Spawn(Props Props, string Name);

    private sealed class Parent : ReceiveActor
    {
        private readonly AttemptScope scope;

        public Parent(AttemptScope scope)
        {
            this.scope = scope;
            Receive<Spawn>(spawn => Sender.Tell(Context.ActorOf(spawn.Props, spawn.Name)));
        }

        protected override SupervisorStrategy SupervisorStrategy() => FailFast.Report(scope.Fail);
    }
}
