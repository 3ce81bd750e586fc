namespace AgentsSim.Regulator.Prices;

/// <summary><c>caps.csv</c>: the totals and prices of each round of steering, laid out as the trajectory is.</summary>
public sealed class CapLog : IRoundWriter
{
    private readonly TrajectoryCsvWriter rows;

    internal CapLog(string path, IReadOnlyList<Cap> caps, BinaryReader? state) =>
        rows = new(path, [.. caps.Select(cap => cap.Name)], state, prefixes: ["total_", "price_"]);

    /// <summary>The rounds of a saved run, each with its step and its caps. None if the folder has no such file.</summary>
    public static IEnumerable<RoundRecord> Read(RunFolder folder, RegulatorSettings settings)
    {
        if (settings.Caps.Count == 0 || new FileInfo(folder.Caps) is not { Exists: true, Length: > 0 })
            yield break;

        // The tolerance plays no part in an error.
        var schedule = new PriceSchedule(settings, tolerance: 0);
        RoundRecord? earlier = null;
        foreach (RoundRecord read in TrajectoryReader.Read(folder.Caps))
        {
            if (read.Actions.Length != settings.Caps.Count)
                throw new InputException($"{folder.Caps} does not fit the caps of its run. Restore it, or run again.");
            if (earlier?.Episode != read.Episode)
                earlier = null;
            int step = earlier?.SteerRound + 1 ?? 0;
            CapState? before = earlier?.Interventions is { } quoted ? new(earlier.Actions, schedule.Quoted(quoted)) : null;
            double? error = schedule.SetsPrices ? CapMeasures.Of(schedule.At(step), read.Actions, before).Largest : null;
            earlier = read with { SteerRound = step, Caps = new(read.Actions, read.Interventions, error) };
            yield return earlier;
        }
    }

    public void Write(RoundRecord round)
    {
        if (round.Caps is { } caps)
            rows.Write(new(round.Round, round.Episode, round.Phase, caps.Totals, caps.Prices));
    }

    public void Save(BinaryWriter state) => rows.Save(state);

    public void Complete() => rows.Complete();

    public void Dispose() => rows.Dispose();
}
