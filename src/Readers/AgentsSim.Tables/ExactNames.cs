using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Pairs labels with agents where a program or a scenario gives them, so that no spelling has to be guessed.</summary>
public static class ExactNames
{
    /// <summary>For each agent, the place of its label.</summary>
    /// <param name="agents">The agents' names.</param>
    /// <param name="labels">The same names in any order, or else 0, 1, 2, … in that order, which stand for positions.</param>
    /// <param name="refusal">Makes the error from a description of the fault, which continues a sentence about the
    /// labels.</param>
    public static int[] Places(IReadOnlyList<string> agents, IReadOnlyList<string> labels, Func<string, InputException> refusal)
    {
        Dictionary<string, int> unused = new(labels.Count);
        for (int place = 0; place < labels.Count; place++)
        {
            if (!unused.TryAdd(Clean(labels[place]), place))
                throw refusal($"names {Wording.Quote(labels[place])} twice. Keep one.");
        }

        int[] places = [.. agents.Select(agent => unused.Remove(Clean(agent), out int place) ? place : -1)];
        List<string> missing = [.. agents.Where((_, agent) => places[agent] < 0)];
        var match = new NameMatch(places, missing, [.. unused.Values.Order()], Loose: []);
        if (match.IsComplete)
            return places;
        if (labels.Count == agents.Count && labels[0] == "0" && NameMatch.AreCounting(labels))
            return [.. Enumerable.Range(0, agents.Count)];
        throw refusal($"does not fit the agents: {match.Describe(labels, "the agents", "its labels")} Name each agent once.");
    }

    private static string Clean(string name) => NameText.Clean(name).ToString();
}
