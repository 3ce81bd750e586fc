using System.Runtime.CompilerServices;

namespace AgentsSim.Agents.Delivery;

/// <summary>
/// What has reached an agent when it is its turn, and the way to answer. An agent is sent the same one every round: a million
/// new messages a round would keep the garbage collector busier than the agents.
/// </summary>
internal sealed class Turn(TurnBatch batch, int place)
{
    public Moment Moment => batch.Moment;

    /// <summary>The neighbors' actions, in link order.</summary>
    public ReadOnlySpan<double> Neighbors => batch.NeighborsOf(place);

    public double Intervention
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => batch.Interventions[place];
    }

    public void Answer(double action, bool revised) => batch.Answer(place, action, revised);
}
