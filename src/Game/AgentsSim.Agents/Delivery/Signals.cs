namespace AgentsSim.Agents.Delivery;

/// <summary>
/// Everything in flight towards a node's agents. Under loss, <c>LastHeard</c> holds the last value received on each link,
/// and <c>HeardAt</c> the step that it is from. <c>InformedAsOf</c> is the step of the oldest input to each agent's last
/// revision. These three alone are mutable, and each block writes only its own agents' part.
/// </summary>
public sealed record Signals(
    Moment Moment, History Actions, History Interventions, double[] LastHeard, int[] HeardAt, int[] InformedAsOf)
{
    public const int Never = -1;

    /// <summary>Takes over the mutable arrays of the last episode. <paramref name="none"/> is a zero for each agent.</summary>
    public static Signals AtStart(Moment moment, double[] board, double[] none, NodeSetup node, BoardLayout layout, Signals? last)
    {
        History actions = History.Before(board).Then(board, node.Timing.NeighborDelay);
        History offered = History.Before(none);
        Signals start = last is null
            ? Uninformed(moment, actions, offered, new double[node.Timing.LosesMessages ? layout.LinkSources.Length : 0])
            : last with { Moment = moment, Actions = actions, Interventions = offered };
        Array.Fill(start.InformedAsOf, Never);
        start.HearAll(layout);
        return start;
    }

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
    public Signals Timed(BoardLayout layout)
    {
        if (!Moment.Timed)
            HearAll(layout);
        return this with { Moment = Moment with { Timed = true } };
    }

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

    private void HearAll(BoardLayout layout)
    {
        for (int link = 0; link < LastHeard.Length; link++)
        {
            LastHeard[link] = Actions.Newest[layout.LinkSources[link]];
            HeardAt[link] = (int)Moment.Step;
        }
    }
}
