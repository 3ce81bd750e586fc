namespace AgentsSim.Games;

/// <summary>A private value beside q, w and d, for a formula: its name, and a value for each agent.</summary>
public sealed record AgentParameter(string Name, double[] Values)
{
    /// <summary>One agent's values, in a new array of its own.</summary>
    public static double[] Of(IReadOnlyList<AgentParameter> parameters, int agent) =>
        parameters.Count == 0 ? [] : [.. parameters.Select(parameter => parameter.Values[agent])];

    /// <summary>−1 if none has that name.</summary>
    public static int IndexOf(IReadOnlyList<AgentParameter> parameters, string name) =>
        Enumerable.Range(0, parameters.Count).FirstOrDefault(index => parameters[index].Name == name, -1);
}
