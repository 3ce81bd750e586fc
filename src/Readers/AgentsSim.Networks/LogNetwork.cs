using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>The network among the agents of a log.</summary>
public static class LogNetwork
{
    /// <summary>Reads a file, and puts its agents in the order of a log's <paramref name="names"/>.</summary>
    public static Network Read(string path, NetworkOptions options, IReadOnlyList<string> names, Action<string> warn)
    {
        (Network network, bool orderIsImplied) = NetworkFile.Open(path, options, warn);
        NameMatch match = NameMatch.Of(network.Names, names);
        if (match.Missing.Count > 0 && !orderIsImplied && network.Agents == names.Count && NameMatch.AreCounting(network.Names))
        {
            warn($"{path} only numbers its agents, so they were matched to the log's by position: {Wording.List(names)}.");
            return network with { Names = names };
        }
        if (match.Missing.Count > 0)
        {
            throw new InputException(
                $"{path}: {match.Describe(names, "the network", "the log")} Name the agents as the log does; " +
                "it must hold every agent of the network.");
        }
        if (match.Loose.Count > 0)
            warn($"{path}: {Wording.List(match.Loose)} matched the log's names only apart from letter case and punctuation.");
        if (match.Unused.Count > 0)
            warn($"{path} does not name {Wording.List(match.Unused.Select(place => names[place]))}: taken to have no links.");
        return network.Reordered(match.Places, names);
    }
}
