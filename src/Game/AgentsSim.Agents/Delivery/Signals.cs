using AgentsSim.Core;
using AgentsSim.Protocol.Settings;

namespace AgentsSim.Agents.Delivery;

/// <summary>
/// Everything in flight towards a node's agents. Under loss, <c>LastHeard</c> holds the last value received on each
/// link; it alone is mutable, and each courier writes only its own agents' part.
/// </summary>
public sealed record Signals(Moment Moment, History Actions, History Interventions, double[] LastHeard)
{
    public static Signals AtStart(Moment moment, double[] board, NodeSetup node, BoardLayout layout) => new(
        moment,
        History.Before(board).Then(board, node.Timing.NeighborDelay),
        History.Before(new double[node.Count]),
        node.Timing.Loss.AllEqual(0) ? [] : Array.ConvertAll(layout.LinkSources, slot => board[slot]));

    public static Signals Read(BinaryReader reader) => new(
        new Moment(reader.ReadInt64(), reader.ReadInt64(), reader.ReadBoolean()),
        History.Read(reader),
        History.Read(reader),
        reader.ReadValues<double>());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Moment.Round);
        writer.Write(Moment.Step);
        writer.Write(Moment.Timed);
        Actions.Write(writer);
        Interventions.Write(writer);
        writer.WriteValues(LastHeard);
    }
}
