namespace AgentsSim.Regulator.Totals;

/// <summary>The names of all that a regulator which sees only totals is told of a round, in the order of a share.</summary>
public static class ListedTotals
{
    public static IReadOnlyList<string> Notices { get; } = [.. TotalsLayout.Notices.Select(notice => Wording.Key(notice))];

    public static IReadOnlyList<string> Sums(RegulatorSettings told) =>
        ["unsettled", .. told.Caps.Select(cap => $"total_{cap.Name}")];
}
