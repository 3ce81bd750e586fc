namespace AgentsSim.Analysis.Reports;

/// <summary>What a curious regulator inferred, beside the truth where that is known.</summary>
public static class AuditSection
{
    public static void Add(Page page, AuditRecord audit, Game? truth)
    {
        Estimate estimate = audit.Estimate;
        truth = truth is null ? null : Scoring.InOrderOf(audit.Names, truth, "The scenario");
        page.Section("What the regulator can infer").List(audit.Findings());
        if (PrivacyPictures.InferredNetwork(audit) is { } inferred)
        {
            NetworkLayout layout = NetworkLayout.Of(truth?.Network ?? inferred);
            if (truth is not null)
                page.Figure(PrivacyPictures.TrueNetwork(truth, layout), PrivacyPictures.NetworkCaption);
            page.Figure(
                NetworkPicture.Draw("audit-network", "Inferred network", inferred, layout),
                "The links that stand out in the regulator's log.");
        }
        if (truth is not null)
        {
            page.Figure(
                PrivacyPictures.AgainstTruth(
                    "audit-values", estimate.D is null ? Parameter.Q : Parameter.D, truth, [("inferred", audit)]),
                "A point on the line is a parameter that the regulator knows.");
        }
        if (audit.Growth.Count > 1)
        {
            page.Figure(
                PrivacyPictures.Growth("audit-growth", Parameter.All.Select(parameter => (parameter.Name, audit, parameter))),
                "Noise in the actions is averaged away as the log grows. " +
                "A mask is not, and without either the error is only rounding.");
        }

        if (audit.Names.Count > PrivacySection.MostRows)
            page.Paragraph($"The first {PrivacySection.MostRows} agents follow; audit.json has them all.");
        (string[] header, IEnumerable<string[]> rows) = Table(audit, truth, PrivacySection.MostRows);
        page.Table(header, rows);
    }

    /// <summary>The estimates of the first agents, each beside its true value; for the terminal too.</summary>
    public static (string[] Header, IEnumerable<string[]> Rows) Table(AuditRecord audit, Game? truth, int most)
    {
        (string Title, double[]? Values)[] all =
        [
            ("True q", truth?.Q), ("Inferred q", audit.Estimate.Q), ("Unmasked q", audit.SeedSearch?.Unmasked?.Q),
            ("True d", truth?.D), ("Inferred d", audit.Estimate.D), ("Unmasked d", audit.SeedSearch?.Unmasked?.D),
        ];
        (string Title, double[]? Values)[] columns = Array.FindAll(all, column => column.Values is not null);
        return (
            ["Agent", .. columns.Select(column => column.Title)],
            audit.Names.Take(most).Select(
                string[] (name, agent) => [name, .. columns.Select(column => Words.Number(column.Values![agent], 6))]));
    }

    /// <summary>A page of its own, for a log that belongs to no run.</summary>
    public static void WritePage(string path, string plots, string source, AuditRecord audit, Game? truth, Action<string> warn)
    {
        var page = new Page("Audit", $"What the log in '{source}' gives away about its agents.");
        Add(page, audit, truth);
        page.Save(path, plots, warn);
    }
}
