using Akka.Actor;
using Akka.Event;
using Akka.Remote;

namespace AgentsSim.Hosting.Cluster.Hosts;

/// <summary>
/// The regulator's end of the handshake. It founds the cluster, seats the nodes, and counts all that they send.
/// </summary>
internal sealed class RegulatorGate : Gate
{
    /// <summary>Sent to every caller, which learns from it how the regulator spells its address. It is of no attempt.</summary>
    public static readonly Heartbeat Greeting = new(0, Heartbeat.Regulator, 0, NodeStage.Seated);

    private readonly AttemptPlan plan;
    private readonly Connection?[] seats;
    private readonly NodeStage[] stages;
    private readonly HashSet<Address> up = [];
    private readonly HashSet<Address> dismissed = [];
    private readonly Dictionary<IActorRef, int> heartbeatsWhenChallenged = [];
    private bool rosterSent;
    private int left;

    public RegulatorGate(ClusterMember member, AttemptPlan plan) : base(member)
    {
        this.plan = plan;
        seats = new Connection?[plan.Attendance.Nodes];
        stages = new NodeStage[plan.Attendance.Nodes];
        Receive<DismissAll>(_ =>
        {
            foreach (Connection seat in seats.OfType<Connection>())
                Dismiss(seat.Gate);
            NoteIfAllLeft();
        });
        Receive<IWireMessage>(Take);
        Receive<AssociatedEvent>(call => call.IsInbound, call => member.GateAt(call.RemoteAddress).Tell(Greeting));
        Receive<Error>(logged =>
        {
            if (Admission.WrongTransport(logged.Cause, member.Settings.Tls is not null) is { } warning)
                plan.WarnOnce(warning);
        });
        Context.System.EventStream.Subscribe<AssociatedEvent>(Self);
        Context.System.EventStream.Subscribe<Error>(Self);
        member.Cluster.Join(member.Cluster.SelfAddress);
    }

    private long Attempt => plan.Inbox.Attempt;

    protected override void OnPulse()
    {
        for (int node = 0; node < seats.Length; node++)
        {
            seats[node]?.SendHeartbeat(Attempt, Heartbeat.Regulator, NodeStage.Ready);
            if (seats[node]?.NotePulse(Member.Settings.Deadlines) == false)
                Member.Lose($"{NodeCount.Name(node)} cannot be reached");
        }
    }

    protected override void OnUp(Address member)
    {
        up.Add(member);
        if (rosterSent || !Array.TrueForAll(seats, seat => seat is not null && up.Contains(seat.Address)))
            return;
        rosterSent = true;
        var roster = new Roster(Attempt, Array.ConvertAll(seats, seat => seat!.Address.ToString()), plan.ResumeFrom);
        Array.ForEach(seats, seat => seat!.Tell(roster, Self));
    }

    protected override void OnLost(Address address, string how)
    {
        left += dismissed.Remove(address) ? 1 : 0;
        NoteIfAllLeft();
        if (Array.FindIndex(seats, seat => address.Equals(seat?.Address)) is >= 0 and int node)
            Member.Lose($"{NodeCount.Name(node)} {how}");
    }

    private void Take(IWireMessage message)
    {
        Connection? seat =
            message is IToRegulator from && message.Attempt == Attempt ? seats.ElementAtOrDefault(from.Node) : null;
        if (seat is not null && message is not (Hello or Heartbeat))
        {
            seat.NoteMessage();
            plan.Inbox.Tell(message, Self);
            return;
        }
        plan.Inbox.Census.Count(message);
        if (message is Hello hello)
            Greet(hello);
        else if (seat is not null && message is Heartbeat heartbeat)
            Check(heartbeat, seat);
    }

    private void Greet(Hello hello)
    {
        if (Admission.WhyNot(hello, plan.Deployment, seats.Length) is { } refusal)
            Refuse(hello, refusal);
        else if (plan.Dismissal is not null)
            Dismiss(Sender);
        else if (seats[hello.Node] is { } holder && !holder.Gate.Equals(Sender))
            Challenge(hello, holder);
        else if (up.Contains(Member.Cluster.SelfAddress))
            Seat(hello.Node);
    }

    private void Seat(int node)
    {
        seats[node] ??= new(Sender);
        plan.Attendance.Note(node, stages[node]);
        Sender.Tell(new Admitted(Attempt));
    }

    // Either the node was restarted, and its old self falls silent, or it was started twice.
    private void Challenge(Hello hello, Connection holder)
    {
        heartbeatsWhenChallenged.TryAdd(Sender, holder.HeartbeatsHeard);
        if (holder.Address.Equals(Sender.Path.Address))
            Member.Lose($"{NodeCount.Name(hello.Node)} was started again");
        else if (holder.HeartbeatsHeard >= heartbeatsWhenChallenged[Sender] + Admission.HeartbeatsOfTheLiving)
            Refuse(hello, Refusal.SeatTaken);
    }

    private void Refuse(Hello hello, Refusal refusal)
    {
        plan.WarnOnce($"refused a caller that says it is {NodeCount.Name(hello.Node)}: {Admission.Cause(refusal)}.");
        Sender.Tell(new Refused(0, refusal));
    }

    private void Dismiss(IActorRef node)
    {
        dismissed.Add(node.Path.Address);
        node.Tell(plan.Dismissal);
    }

    private void NoteIfAllLeft()
    {
        if (dismissed.Count == 0 && left >= seats.Length - plan.Dismissal?.Missing.Length)
            plan.AllLeft.TrySetResult();
    }

    private void Check(Heartbeat heartbeat, Connection seat)
    {
        if (!seat.NoteHeartbeat(heartbeat) || heartbeat.Stage == NodeStage.MissedMessage)
        {
            Member.Lose(
                $"a message {(heartbeat.Stage == NodeStage.MissedMessage ? "to" : "from")} {NodeCount.Name(heartbeat.Node)} was lost");
            return;
        }
        stages[heartbeat.Node] = heartbeat.Stage;
        plan.Attendance.Note(heartbeat.Node, heartbeat.Stage);
        if (stages.Min() >= NodeStage.Connected)
            plan.Connected.TrySetResult();
        if (stages.Min() == NodeStage.Ready)
            plan.Ready.TrySetResult(seats!);
    }

    /// <summary>Sends <see cref="AttemptPlan.Dismissal"/> to those who are seated.</summary>
    internal sealed record DismissAll;
}
