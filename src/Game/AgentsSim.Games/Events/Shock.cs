namespace AgentsSim.Games;

/// <summary>In the order in which the parts of one event are applied.</summary>
public enum ShockKind { Set, Scale, Add }

/// <summary>A change of one private parameter.</summary>
/// <param name="Round">Counts from the first of steering. x(Round + 1) is the first action changed.</param>
/// <param name="Parameter">q, w, d, or one of the game's named parameters.</param>
/// <param name="Kind">What is done with the values.</param>
/// <param name="Agents">Ascending. Empty if the shock is common: every agent has it, with the same value.</param>
/// <param name="Values">One for each of the agents, or one for them all.</param>
public sealed record Shock(int Round, string Parameter, ShockKind Kind, int[] Agents, double[] Values)
{
    public bool IsCommon => Agents is [];

    public double ValueAt(int place) => Values[Values.Length == 1 ? 0 : place];

    /// <summary>The shortest way to say the same, so that one shock has one fingerprint however it was written.</summary>
    public Shock Compact(int agentsInGame)
    {
        // By bits, since 0 and −0 do not act alike.
        long first = BitConverter.DoubleToInt64Bits(Values[0]);
        if (!Array.TrueForAll(Values, value => BitConverter.DoubleToInt64Bits(value) == first))
            return this;
        return this with { Agents = Agents.Length == agentsInGame ? [] : Agents, Values = [Values[0]] };
    }

    /// <summary>With every agent named and a value for each. A common shock is given to <paramref name="everyone"/>.</summary>
    public Shock SpelledOut(int[] everyone)
    {
        int[] agents = IsCommon ? everyone : Agents;
        return this with { Agents = agents, Values = [.. Enumerable.Range(0, agents.Length).Select(ValueAt)] };
    }

    /// <summary>Calls <paramref name="change"/> with each agent that has the shock, and its value.</summary>
    public void ForEach(int agentsInGame, Action<int, double> change)
    {
        int count = IsCommon ? agentsInGame : Agents.Length;
        for (int place = 0; place < count; place++)
            change(IsCommon ? place : Agents[place], ValueAt(place));
    }

    /// <summary>Null if it concerns none of the chosen agents.</summary>
    internal Shock? PartFor(Predicate<int> isChosen)
    {
        if (Array.TrueForAll(Agents, isChosen))
            return this;
        int[] chosen = Array.FindAll(Agents, isChosen);
        if (chosen is [])
            return null;
        double[] values = Values.Length == 1 ? Values : [.. Values.Where((_, place) => isChosen(Agents[place]))];
        return this with { Agents = chosen, Values = values };
    }
}
