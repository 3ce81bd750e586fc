using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using Akka.Actor;

namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>A member or a message was lost. The attempt is over, and another may succeed.</summary>
internal sealed class ContactLostException(string message) : Exception(message);

/// <summary>
/// This process's part in one attempt. Each attempt is a new cluster of new actor systems, so no quarantine, stale member
/// or half-played round outlives a fault.
/// </summary>
internal sealed class ClusterMember : IAsyncDisposable
{
    private const string GateName = "gate";

    // Heartbeats must find a thread while the design keeps every core busy.
    private const int SpareThreads = 4;

    private readonly ActorSystem system;

    private ClusterMember(ActorSystem system, MemberSettings settings)
    {
        (this.system, Settings, Scope) = (system, settings, new(system));
        Cluster = Akka.Cluster.Cluster.Get(system);
        // Akka ends the system by itself when a TLS handshake that it began fails.
        system.WhenTerminated.ContinueWith(_ => Lose("a secure connection failed"), TaskScheduler.Default);
    }

    public MemberSettings Settings { get; }

    public AttemptScope Scope { get; }

    public Akka.Cluster.Cluster Cluster { get; }

    public int Port => Cluster.SelfAddress.Port!.Value;

    public static ClusterMember Start(MemberSettings settings)
    {
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + SpareThreads), ports);
        try
        {
            return new(ActorSystem.Create(ActorSystems.Name, settings.ToSetup()), settings);
        }
        catch (Exception error) when (SocketErrorIn(error) is { } socket)
        {
            throw new MachineException($"cannot listen on {settings.Listen}: {socket.Message.TrimEnd('.')}. " + (
                socket.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? "Stop the program that holds the port (this member, started twice?), or split with another --port."
                    : "Run this file on the machine that it names, or give --listen an address of this one."), error);
        }
    }

    /// <summary>Starts the one actor that other members write to.</summary>
    public IActorRef OpenGate(Props props) => system.ActorOf(props, GateName);

    public IActorRef GateAt(Address member) =>
        ((ExtendedActorSystem)system).Provider.ResolveActorRef(new RootActorPath(member) / "user" / GateName);

    public void Lose(string what) => Scope.Fail(new ContactLostException(what));

    /// <summary>Whether the goal was reached within the limit. Throws what ended the attempt, if that came first.</summary>
    public async Task<bool> ReachesAsync(Task goal, TimeSpan? limit, CancellationToken interrupt)
    {
        Task either = Task.WhenAny(goal, Scope.Failure);
        TimeSpan left = limit is { } time ? TimeSpan.FromTicks(Math.Max(0, time.Ticks)) : Timeout.InfiniteTimeSpan;
        await either.WaitAsync(left, interrupt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        interrupt.ThrowIfCancellationRequested();
        if (!goal.IsCompleted && Scope.Failure.IsCompleted)
            ExceptionDispatchInfo.Throw(await Scope.Failure);
        return goal.IsCompleted;
    }

    /// <summary>Closes the connections, which tells the others. No actor is still writing a file when this returns.</summary>
    public async ValueTask DisposeAsync()
    {
        Lose("this member stopped");
        try
        {
            await system.Terminate().WaitAsync(Settings.Deadlines.Round);
        }
        catch (TimeoutException error)
        {
            throw new MachineException(
                "this process's actors do not stop. Check that its disk answers, and start it again.", error);
        }
    }

    private static SocketException? SocketErrorIn(Exception? error) =>
        error is null ? null : error as SocketException ?? SocketErrorIn(error.InnerException);
}
