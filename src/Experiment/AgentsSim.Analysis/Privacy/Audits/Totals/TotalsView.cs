using AgentsSim.Core.Prices;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Protocol;
using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>The regulator's half of the audit of a run under <c>sees: totals</c>. It opens only <c>regulator/</c>.</summary>
/// <param name="Told">The settings in its brief.</param>
/// <param name="RoundsOnTarget">Those in which it knows that every agent with a target was on it.</param>
/// <param name="Record">What it inferred.</param>
public sealed record TotalsView(RegulatorSettings Told, IReadOnlySet<long> RoundsOnTarget, AuditRecord Record)
{
    private const int LeadingCells = 2;

    public static bool IsOf(RunFolder folder) =>
        File.Exists(folder.RegulatorBrief) && RegulatorBrief.Read(folder).Settings.Sees == Visibility.Totals;

    public static TotalsView OfFolder(RunFolder folder, CancellationToken cancel)
    {
        if (!File.Exists(folder.RegulatorLog))
            throw new InputException($"{folder.RegulatorLog} is missing. Restore it, or run again.");
        StoredBrief stored = JsonFile.Read<StoredBrief>(folder.RegulatorBrief);
        RegulatorBrief brief = stored.Restore();
        RegulatorSettings told = brief.Settings;
        IReadOnlyList<string> names = brief.NamesOrIds();
        OwnRow[] rows = [.. OwnRow.ReadAll(folder.RegulatorLog, CellsInRow(told), cancel)];
        var shares = ShareLog.Read(folder, told, cancel);

        // An agent that a limit of the budget holds off its target does not count as unsettled.
        HashSet<long> onTarget = [.. rows.Where(row => row.Count(1) == 0).Select(row => row.Count(0))];
        onTarget.ExceptWith(shares.RoundsWith(Notice.HeldAtLimit));
        Dictionary<int, int> targetsOfGoal = [];
        long actions = 0;
        foreach (long round in onTarget.ToArray())
        {
            Goal goal = told.GoalAt(round - 1);
            if (!targetsOfGoal.TryGetValue(goal.Round, out int targets))
                targetsOfGoal[goal.Round] = targets = goal.Target.Count(Targets.IsSet);
            actions += targets;
            if (targets == 0)
                onTarget.Remove(round);
        }

        // The notice of an event tells the regulator where one game ends.
        long firstEvent = shares.RoundsWith(Notice.Event).DefaultIfEmpty(long.MaxValue).Min();
        OwnRow[] ofFirstGame = [.. rows.TakeWhile(row => row.Count(0) < firstEvent)];
        var known = new KnownActions(onTarget.Count, actions, stored.Steer?.Tolerance ?? new SteerSettings().Tolerance);
        var findings = new TotalsFindings(known, shares.Findings, Responses(ofFirstGame, told, cancel))
        {
            SingledOut = [.. SingledOut(told, onTarget).Select(agent => names[agent])],
        };
        return new(told, onTarget, new()
        {
            Names = names,
            Rounds = Math.Max(0, rows.Length - 1),
            Episodes = 1,
            Method = null,
            Exact = false,
            Residual = null,
            Estimate = null,
            Totals = findings,
        });
    }

    internal static int CellsInRow(RegulatorSettings told) => LeadingCells + (2 * told.Caps.Count);

    private static PriceResponse[] Responses(OwnRow[] rows, RegulatorSettings told, CancellationToken cancel)
    {
        double[] Column(int column) => Array.ConvertAll(rows, row => row.Number(LeadingCells + column));
        double[][] prices = [.. told.Caps.Select((_, cap) => Column((2 * cap) + 1))];
        PriceResponse? ResponseOf(Cap cap, int place) => PriceFit.Of(cap.Name, Column(2 * place), prices, place, cancel);
        return [.. told.Caps.Select(ResponseOf).OfType<PriceResponse>()];
    }

    private static IEnumerable<int> SingledOut(RegulatorSettings told, IEnumerable<long> onTarget) =>
        onTarget.Select(round => told.GoalAt(round - 1))
            .DistinctBy(goal => goal.Round)
            .SelectMany(goal => Exposure.BesideTargets(told.Caps.Select(cap => cap.Weights), goal.Target))
            .Distinct();
}
