using AgentsSim.Design;
using AgentsSim.Games;

namespace AgentsSim.Scenarios.Networks;

/// <summary>What the regulator is told of the network.</summary>
public enum Knowledge { Nothing, Links, Weights }

/// <summary>The one way by which a network reaches the regulator. It passes on no more than the regulator is to know.</summary>
public static class DeclaredNetwork
{
    public static KnownNetwork? Of(Network network, Knowledge knows) => knows == Knowledge.Nothing
        ? null
        : new(network.RowStarts, network.Sources, knows == Knowledge.Weights ? network.Weights : null);
}
