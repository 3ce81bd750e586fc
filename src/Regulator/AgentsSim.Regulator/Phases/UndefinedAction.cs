namespace AgentsSim.Regulator.Phases;

/// <summary>The first action of a round that is NaN or infinite, which ends a run.</summary>
public sealed record UndefinedAction(int Agent, bool IsNaN)
{
    /// <summary>All that a regulator which sees only totals is told of it, or of an action that has run away.</summary>
    internal static UndefinedAction Unnamed { get; } = new(Agent: -1, IsNaN: false);

    /// <summary>Null if every action is finite.</summary>
    internal static UndefinedAction? In(double[] actions)
    {
        int agent = Array.FindIndex(actions, action => !double.IsFinite(action));
        return agent < 0 ? null : new(agent, double.IsNaN(actions[agent]));
    }

    internal string Describe(IReadOnlyList<string> names, RunState state)
    {
        if (this == Unnamed)
            return $"After {state.SteerRounds} rounds some action was not finite, or had run away. Only its node knows whose.";
        string when = state.IsSteering ? $"round {state.SteerRounds} of steering" : "while probing";
        string where = $"in round {state.LastRound} ({when})";
        if (IsNaN)
        {
            return $"The action of agent {names[Agent]} is NaN {where}: its response is not defined there. " +
                "Guard game.response against that, as in sqrt(max(0, s)).";
        }
        string advice = state.IsSteering
            ? "Check game.response for a division by 0."
            : "Lower regulator.probe.guard, or leave it out; or check game.response for a division by 0.";
        return $"The actions overflowed: that of agent {names[Agent]} is infinite {where}. {advice}";
    }
}
