using System.Runtime.CompilerServices;

namespace AgentsSim.Agents;

/// <summary>
/// One agent in round-based play. Its arguments are all that it ever knows; <paramref name="action"/> is its last, if the run is
/// being resumed.
/// </summary>
internal sealed class AgentActor(AgentSetup setup, RevisionRule revision, double action) : UntypedActor
{
    private Agent agent = new(setup, revision, action);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(Turn turn)
    {
        bool revised = agent.TakeTurn(turn.Moment, turn.Neighbors, turn.Intervention);
        turn.Answer(agent.Action, revised);
    }

    protected override void OnReceive(object message) => Take((Turn)message);
}
