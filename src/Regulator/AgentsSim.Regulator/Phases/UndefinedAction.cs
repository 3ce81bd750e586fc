namespace AgentsSim.Regulator.Phases;

/// <summary>Names an action that is no number, which ends a run.</summary>
internal static class UndefinedAction
{
    /// <summary>Null if every action is finite.</summary>
    public static string? In(double[] actions, IReadOnlyList<string> names, RunState state)
    {
        int agent = Array.FindIndex(actions, action => !double.IsFinite(action));
        if (agent < 0)
            return null;
        string when = state.Phase == RunPhase.Steer ? $"round {state.SteerRounds} of steering" : "while probing";
        string where = $"in round {state.Round} ({when})";
        if (double.IsNaN(actions[agent]))
        {
            return $"The action of agent {names[agent]} is NaN {where}: its response is not defined there. " +
                "Guard game.response against that, as in sqrt(max(0, s)).";
        }
        return $"The actions overflowed: that of agent {names[agent]} is infinite {where}. " + (state.Phase == RunPhase.Steer
            ? "Check game.response for a division by 0."
            : "Lower regulator.probe.guard, or leave it out; or check game.response for a division by 0.");
    }
}
