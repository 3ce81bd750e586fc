namespace AgentsSim.Analysis.Privacy.Audits;

internal static class LogLength
{
    /// <summary>The log as it stood after so many rounds.</summary>
    public static ProbeLog Until(this ProbeLog log, int rounds)
    {
        List<Episode> kept = [];
        foreach (Episode episode in log.Episodes.TakeWhile(_ => rounds > 0))
        {
            int taken = Math.Min(rounds, episode.Actions.Count - 1);
            kept.Add(new([.. episode.Actions.Take(taken + 1)], [.. episode.Interventions.Take(taken)]));
            rounds -= taken;
        }
        return log with { Episodes = kept };
    }
}
