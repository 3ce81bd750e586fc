namespace AgentsSim.Regulator.Rounds;

/// <summary>The turns that agents took in free mode, and those that their clocks called for in that time. Pure.</summary>
internal sealed record ClockRecord(long TurnsTaken = 0, double TurnsDue = 0)
{
    // Starting an episode costs a few turns on an idle machine too.
    private const double LeastShare = 0.6;
    private const int LeastTurnsEach = 10;

    public ClockRecord Plus(ClockRecord more) => new(TurnsTaken + more.TurnsTaken, TurnsDue + more.TurnsDue);

    /// <summary>Rounds with missed turns say little about the game, so nothing is concluded from them.</summary>
    public RunSummary Explain(RunSummary run)
    {
        if (TurnsDue < (double)LeastTurnsEach * run.Agents || TurnsTaken >= LeastShare * TurnsDue)
            return run;
        string percent = Wording.Number(100 * TurnsTaken / TurnsDue, 2);
        string missed = $"The clocks were not kept: the agents got {percent}% of their turns, because the machine was busy or " +
            "too slow for them. Lengthen timing.clocks, run on an idle machine, or use timing.mode: rounds.";
        return run.Status switch
        {
            RunStatus.DesignFailed => run with { Reason = $"No design was found from the probe. {missed}" },
            RunStatus.Diverged or RunStatus.NotConverged => run with { Reason = $"{missed} {run.Reason}" },
            _ => run with { Warnings = [.. run.Warnings, missed] },
        };
    }
}
