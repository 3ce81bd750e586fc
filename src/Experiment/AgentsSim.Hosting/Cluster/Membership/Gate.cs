using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Akka.Remote;

namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>The actor through which a member hears the others, and hears of them. If it throws, the attempt ends.</summary>
internal abstract class Gate : ReceiveActor, IWithTimers
{
    protected Gate(ClusterMember member)
    {
        Member = member;
        Receive<Pulse>(_ =>
        {
            OnPulse();
            SchedulePulse();
        });
        Receive<ClusterEvent.MemberUp>(up => OnUp(up.Member.Address));
        Receive<ClusterEvent.UnreachableMember>(lost => OnLost(lost.Member.Address, "cannot be reached"));
        Receive<DisassociatedEvent>(closed => OnLost(closed.RemoteAddress, "closed its connection"));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected ClusterMember Member { get; }

    protected virtual TimeSpan PulseInterval => Deadlines.Pulse;

    protected virtual void OnPulse()
    {
    }

    protected virtual void OnUp(Address member)
    {
    }

    /// <summary>A connection has closed, or Akka.Cluster has found a member silent. The address may be a stranger's.</summary>
    protected abstract void OnLost(Address address, string how);

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe<DisassociatedEvent>(Self);
        Member.Cluster.Subscribe(
            Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberUp), typeof(ClusterEvent.UnreachableMember));
        Self.Tell(new Pulse());
    }

    protected override bool AroundReceive(Receive receive, object message)
    {
        try
        {
            return base.AroundReceive(receive, message);
        }
        catch (Exception error)
        {
            Member.Scope.Fail(error);
            return true;
        }
    }

    // One at a time: a process that was paused must not get a burst of pulses and take the others for silent.
    private void SchedulePulse() => Timers.StartSingleTimer(nameof(Pulse), new Pulse(), PulseInterval);

    private sealed record Pulse;
}
