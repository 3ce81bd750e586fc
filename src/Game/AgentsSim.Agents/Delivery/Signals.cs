namespace AgentsSim.Agents.Delivery;

/// <summary>
/// Everything in flight towards a node's agents. Under loss, <c>LastHeard</c> holds the last value received on each link,
/// and <c>HeardAt</c> the step that it is from. <c>InformedAsOf</c> is the step of the oldest input to each agent's last
/// revision. These three alone are mutable, and each courier writes only its own agents' part.
/// </summary>
public sealed record Signals(
    Moment Moment, History Actions, History Interventions, double[] LastHeard, int[] HeardAt, int[] InformedAsOf)
{
    public const int Never = -1;

    public static Signals AtStart(Moment moment, double[] board, NodeSetup node, BoardLayout layout) => Uninformed(
        moment,
        History.Before(board).Then(board, node.Timing.NeighborDelay),
        History.Before(new double[node.Count]),
        node.Timing.Loss.AllEqual(0) ? [] : Array.ConvertAll(layout.LinkSources, slot => board[slot]));

    public static Signals Read(BinaryReader reader, int version)
    {
        Signals signals = Uninformed(
            new Moment(reader.ReadInt64(), reader.ReadInt64(), reader.ReadBoolean()),
            History.Read(reader), History.Read(reader), reader.ReadValues<double>());
        return version == 1
            ? signals
            : signals with { HeardAt = reader.ReadValues<int>(), InformedAsOf = reader.ReadValues<int>() };
    }

    /// <summary>With the scenario's timing in force from now on. Until now, every message has arrived.</summary>
    public Signals Timed(BoardLayout layout) => Moment.Timed ? this : this with
    {
        Moment = Moment with { Timed = true },
        LastHeard = LastHeard.Length == 0 ? [] : Array.ConvertAll(layout.LinkSources, slot => Actions.Newest[slot]),
        HeardAt = Array.ConvertAll(HeardAt, _ => (int)Moment.Step),
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Moment.Round);
        writer.Write(Moment.Step);
        writer.Write(Moment.Timed);
        Actions.Write(writer);
        Interventions.Write(writer);
        writer.WriteValues(LastHeard);
        writer.WriteValues(HeardAt);
        writer.WriteValues(InformedAsOf);
    }

    private static Signals Uninformed(Moment moment, History actions, History interventions, double[] lastHeard) => new(
        moment, actions, interventions, lastHeard, new int[lastHeard.Length],
        [.. Enumerable.Repeat(Never, interventions.BeforeStart.Length)]);
}
