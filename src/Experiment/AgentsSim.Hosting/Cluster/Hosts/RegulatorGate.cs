using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Protocol;
using Akka.Actor;

namespace AgentsSim.Hosting.Cluster.Hosts;

/// <summary>
/// The regulator's end of the handshake. It founds the cluster, seats the nodes, and counts all that they send.
/// </summary>
internal sealed class RegulatorGate : Gate
{
    private readonly Muster muster;
    private readonly Link?[] seats;
    private readonly NodeStage[] stages;
    private readonly HashSet<Address> up = [];
    private readonly HashSet<Address> dismissed = [];
    private readonly Dictionary<IActorRef, int> talliesWhenChallenged = [];
    private bool rosterSent;
    private int left;

    public RegulatorGate(ClusterMember member, Muster muster) : base(member)
    {
        (this.muster, seats, stages) = (muster, new Link?[muster.Attendance.Nodes], new NodeStage[muster.Attendance.Nodes]);
        Receive<DismissAll>(_ =>
        {
            foreach (Link seat in seats.OfType<Link>())
                Dismiss(seat.Gate);
            NoteIfAllLeft();
        });
        Receive<IWireMessage>(Take);
        member.Cluster.Join(member.Cluster.SelfAddress);
    }

    private long Attempt => muster.Inbox.Attempt;

    protected override void OnPulse()
    {
        for (int node = 0; node < seats.Length; node++)
        {
            seats[node]?.SendTally(Attempt, Tally.Regulator, NodeStage.Ready);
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
        var roster = new Roster(Attempt, Array.ConvertAll(seats, seat => seat!.Address.ToString()), muster.ResumeFrom);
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
        Link? seat = message is IToRegulator from && message.Attempt == Attempt ? seats.ElementAtOrDefault(from.Node) : null;
        if (seat is not null && message is not (Hello or Tally))
        {
            seat.NoteMessage();
            muster.Inbox.Tell(message, Self);
            return;
        }
        muster.Inbox.Census.Count(message);
        if (message is Hello hello)
            Greet(hello);
        else if (seat is not null && message is Tally tally)
            Check(tally, seat);
    }

    private void Greet(Hello hello)
    {
        if (Admission.WhyNot(hello, muster.Deployment, seats.Length) is { } refusal)
            Refuse(hello, refusal);
        else if (muster.Dismissal is not null)
            Dismiss(Sender);
        else if (seats[hello.Node] is { } holder && !holder.Gate.Equals(Sender))
            Challenge(hello, holder);
        else if (up.Contains(Member.Cluster.SelfAddress))
            Seat(hello.Node);
    }

    private void Seat(int node)
    {
        seats[node] ??= new(Sender);
        muster.Attendance.Note(node, stages[node]);
        Sender.Tell(new Admitted(Attempt));
    }

    // Either the node was restarted, and its old self falls silent, or it was started twice.
    private void Challenge(Hello hello, Link holder)
    {
        talliesWhenChallenged.TryAdd(Sender, holder.TalliesHeard);
        if (holder.Address.Equals(Sender.Path.Address))
            Member.Lose($"{NodeCount.Name(hello.Node)} was started again");
        else if (holder.TalliesHeard >= talliesWhenChallenged[Sender] + Admission.TalliesOfTheLiving)
            Refuse(hello, Refusal.SeatTaken);
    }

    private void Refuse(Hello hello, Refusal refusal)
    {
        muster.WarnOnce($"refused a caller that says it is {NodeCount.Name(hello.Node)}: {Admission.Cause(refusal)}.");
        Sender.Tell(new Refused(0, refusal));
    }

    private void Dismiss(IActorRef node)
    {
        dismissed.Add(node.Path.Address);
        node.Tell(muster.Dismissal);
    }

    private void NoteIfAllLeft()
    {
        if (dismissed.Count == 0 && left >= seats.Length - muster.Dismissal?.Missing.Length)
            muster.AllLeft.TrySetResult();
    }

    private void Check(Tally tally, Link seat)
    {
        if (!seat.NoteTally(tally) || tally.Stage == NodeStage.MissedMessage)
        {
            Member.Lose(
                $"a message {(tally.Stage == NodeStage.MissedMessage ? "to" : "from")} {NodeCount.Name(tally.Node)} was lost");
            return;
        }
        stages[tally.Node] = tally.Stage;
        muster.Attendance.Note(tally.Node, tally.Stage);
        if (stages.Min() >= NodeStage.Connected)
            muster.Connected.TrySetResult();
        if (stages.Min() == NodeStage.Ready)
            muster.Ready.TrySetResult(seats!);
    }

    /// <summary>Sends <see cref="Muster.Dismissal"/> to those who are seated.</summary>
    internal sealed record DismissAll;
}
