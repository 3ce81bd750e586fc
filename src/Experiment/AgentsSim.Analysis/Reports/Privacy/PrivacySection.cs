using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Analysis.Reports;

/// <summary>The parts of a run's report on its masks and its audit.</summary>
internal static class PrivacySection
{
    public const int MostRows = 40;

    /// <summary>Adds nothing to the report of a run that has neither.</summary>
    public static void Add(Page page, RunFolder folder, Scenario? scenario, double[]? reached)
    {
        if (scenario?.Mask is not null)
            AddMasks(page, folder, scenario, reached);
        if (File.Exists(folder.Audit))
            AddAudit(page, folder, scenario);
    }

    private static void AddAudit(Page page, RunFolder folder, Scenario? scenario) =>
        AuditSection.Add(page, JsonFile.Read<AuditRecord>(folder.Audit), scenario?.Game);

    private static void AddMasks(Page page, RunFolder folder, Scenario scenario, double[]? reached)
    {
        // What masks cost depends on the response, so for one that only its program holds, the run's own record stands.
        bool isSupplied = scenario.Game.Response is SuppliedResponse;
        PrivacyRecord? record =
            isSupplied ? JsonFile.Read<PrivacyRecord>(folder.Privacy) : PrivacyRecord.Of(scenario, reached: reached);
        if (record is null)
        {
            page.Section("Masks")
                .Paragraph($"The agents wore masks from a random secret. Without {StoredSecret.Name}, they cannot be shown.");
            return;
        }
        bool holds = record.VoidedBy.Count == 0;
        page.Section("Masks")
            .Tiles(
                new Tile("Privacy loss ε", holds ? Words.Number(record.EpsilonTotal) : "void",
                    $"{Words.Number(record.Epsilon)} for each masked parameter", holds ? Tone.Plain : Tone.Bad),
                new Tile("Mean regret", Words.Number(record.Regret.Average(), 3), $"for an agent in a round, {record.Place()}"),
                new Tile(
                    "Largest shift", Words.Number(record.InterventionShift.Max(Math.Abs), 3),
                    $"of an intervention, {record.Place()}"))
            .Notice(holds ? Tone.Plain : Tone.Bad, "", record.Guarantee());
        if (record.BudgetTrouble() is { } trouble)
            page.Notice(Tone.Bad, "", trouble);
        page.Paragraph(SeedLeak.Advice(scenario));
        if (isSupplied)
            return;

        IEnumerable<int> agents = Enumerable.Range(0, record.Regret.Length);
        if (record.Regret.Length > MostRows)
        {
            page.Paragraph($"The {MostRows} agents with the largest regret follow; privacy.json has them all.");
            agents = agents.OrderByDescending(agent => record.Regret[agent]).Take(MostRows);
        }
        double[] unmasked = scenario.Game.InterventionsHolding(Targets.Or(scenario.Regulator.Target, reached));
        page.Table(["Agent", "Intervention unmasked", "With its mask", "Shift", "Regret"], agents.Select(agent => new[]
        {
            scenario.Game.Network.Names[agent],
            Words.Number(unmasked[agent]),
            Words.Number(unmasked[agent] + record.InterventionShift[agent]),
            Words.Number(record.InterventionShift[agent]),
            Words.Number(record.Regret[agent], 3),
        }));
    }
}
