using AgentsSim.Analysis.Privacy.Demonstrations;
using AgentsSim.Analysis.Privacy.Masks;
using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The page of the privacy demonstration: one market in three ways and at several ε, and the twins.</summary>
public sealed class DemonstrationReport
{
    private readonly DemonstrationRecord record;
    private readonly Scenario market;
    private readonly MaskSettings mask;
    private readonly (string Label, AuditRecord Audit)[] audits;
    private readonly Page page;

    private DemonstrationReport(string folder)
    {
        RunFolder RunOf(PrivacyLevel level) => new(Path.Combine(folder, level.Folder));
        record = JsonFile.Read<DemonstrationRecord>(DemonstrationRecord.PathIn(folder));
        market = ResolvedScenario.Read(RunOf(record.Levels[^1]).Scenario);
        mask = market.Mask
            ?? throw new InputException($"{RunOf(record.Levels[^1]).Scenario} has lost its mask. Run the demonstration again.");
        audits = [.. record.Levels.Where(level => File.Exists(RunOf(level).Audit))
            .Select(level => (level.Label, JsonFile.Read<AuditRecord>(RunOf(level).Audit)))];
        page = new($"Privacy: {market.Name ?? "what the regulator knows"}", market.Description);
    }

    /// <summary>The parameter by which privacy is shown: the first that is masked.</summary>
    private Parameter Masked => mask.D > 0 ? Parameter.D : mask.Q > 0 ? Parameter.Q : Parameter.Coupling;

    public static bool Holds(string folder) => File.Exists(DemonstrationRecord.PathIn(folder));

    public static void Write(string folder, Action<string>? warn = null)
    {
        var report = new DemonstrationReport(folder);
        report.AddComparisons(folder);
        report.AddOverview();
        report.AddValues();
        report.AddNetworks();
        report.page.Save(new RunFolder(folder).Report, new RunFolder(folder).Plots, warn);
    }

    /// <summary>A row for each level, for the terminal too.</summary>
    public static (string[] Header, IEnumerable<string[]> Rows) Table(DemonstrationRecord record) => (
        ["Masks", "Reached", "Certified", .. Parameter.All.Select(each => $"Error in {each.Name}"), "Links found", "Regret"],
        record.Levels.Select(string[] (level) =>
        [
            level.Label,
            $"{level.Reached} of {level.Trials.Count}",
            $"{level.Certified} of {level.Trials.Count}",
            .. Parameter.All.Select(parameter => level.MeanError(parameter.Error) is { } error ? Words.Number(error, 2) : "–"),
            level.LinksFound() is { } share ? Words.Percent(share) : "–",
            double.IsNaN(level.MeanRegret) ? "–" : Words.Number(level.MeanRegret, 2),
        ]));

    private void AddComparisons(string folder)
    {
        AuditRecord? AuditOf(Way way)
        {
            var run = new RunFolder(Path.Combine(folder, Demonstration.FolderOf(way.Kind)));
            return way.Folder is not null && File.Exists(run.Audit) ? JsonFile.Read<AuditRecord>(run.Audit) : null;
        }
        if (record.Ways.Count > 0)
            WaysSection.Add(page, record.Ways, AuditOf);
        if (record.Twins is { } twins)
            TwinsSection.Add(page, twins, folder);
    }

    private void AddOverview()
    {
        page.Section("Privacy against regret")
            .Paragraph(
                "Against a regulator that sees every action, an agent's defense is a mask: it adds noise to its parameters " +
                "once, and plays with the result ever after. " +
                "The smaller ε, the more noise. Here the market is played unmasked and at each ε, and every run is audited.");
        if (market.FromTrueParameters.Count > 0)
            page.Notice(Tone.Bad, "No guarantee.", string.Join(" ", market.MaskWarnings()));
        (string[] header, IEnumerable<string[]> rows) = Table(record);
        page.Table(header, rows)
            .Paragraph(
                "Errors are the audit's distance from the truth, and regret is the payoff that an agent gives up in a round at " +
                "the target; both are means over the agents and over runs with different masks. " +
                $"The masks hide {MaskWords.Hidden(mask)}, so the total privacy loss is {mask.MaskedParameters} × ε. " +
                "These errors are those before any search for the seed. " + SeedLeak.Advice(market))
            .Figure(
                TradeOff(),
                "A small point is one run, and a large one the mean at its ε. More privacy lies to the right, and costs more.")
            .Figure(
                PrivacyPictures.Growth("growth", audits.Select(each => (each.Label, each.Audit, Masked)), $" in {Masked.Name}"),
                "A longer log does not wear a mask down: all that an agent ever does follows from the masked values.");
    }

    private Picture TradeOff()
    {
        var chart = new Chart("privacy-against-regret", "Privacy against regret",
            new($"the audit's mean error in {Masked.Name}") { Log = true }, new("an agent's mean regret") { Log = true });
        DataPoint Mean(PrivacyLevel level) => new(level.MeanError(Masked.Error) ?? double.NaN, level.MeanRegret);
        chart.Line(null, record.Levels.Skip(1).Select(Mean), Palette.Muted, LineStyle.Dash, 1);
        foreach ((int index, PrivacyLevel level) in record.Levels.Index().Skip(1))
        {
            IEnumerable<DataPoint> runs = level.Trials.Where(trial => trial.MeanError is not null)
                .Select(trial => new DataPoint(Masked.Error(trial.MeanError!) ?? double.NaN, trial.MeanRegret));
            chart.Points(null, runs, Palette.Series(index).Faded(0.45), size: 2.5)
                .Points(level.Label, [Mean(level)], Palette.Series(index), size: 6);
        }
        return chart.Draw();
    }

    private void AddValues()
    {
        page.Section("True and inferred values").Paragraph("From the first run at each ε, whose folder stands beside this page.");
        foreach (Parameter parameter in Parameter.All)
        {
            page.Figure(PrivacyPictures.AgainstTruth($"inferred-{parameter.Name}", parameter, market.Game, audits),
                "A point on the line is a value that the regulator knows.");
        }
        AddTable("d", market.Game.D, audit => audit.Estimate?.D);
        AddTable("q", market.Game.Q, audit => audit.Estimate?.Q);
    }

    private void AddTable(string name, double[] truth, Func<AuditRecord, double[]?> inferred) => page.Table(
        ["Agent", $"True {name}", .. audits.Select(each => $"Inferred, {each.Label}")],
        market.Game.Network.Names.Take(PrivacySection.MostRows).Select(string[] (agent, row) =>
        [
            agent,
            Words.Number(truth[row]),
            .. audits.Select(each => inferred(each.Audit) is { } values ? Words.Number(values[row]) : "–"),
        ]));

    private void AddNetworks()
    {
        NetworkLayout layout = NetworkLayout.Of(market.Game.Network);
        page.Section("True and inferred network")
            .Paragraph(
                "Masks do not hide who is linked to whom. A mask on w only rescales all of an agent's incoming links at once.")
            .Figure(PrivacyPictures.TrueNetwork(market.Game, layout), PrivacyPictures.NetworkCaption);
        foreach ((int index, (string label, AuditRecord audit)) in audits.Index())
        {
            if (PrivacyPictures.InferredNetwork(audit) is { } network && audit.Links is { } links)
            {
                page.Figure(NetworkPicture.Draw($"inferred-network-{index}", $"Inferred, {label}", network, layout),
                    $"{links.Found} of {Words.Count(links.Real, "link")} found, and {links.Spurious} claimed that do not exist.");
            }
        }
    }
}
