namespace AgentsSim.Analysis.Reports;

/// <summary>What a curious regulator inferred, beside the truth where that is known.</summary>
public static class AuditSection
{
    public static void Add(Page page, AuditRecord audit, Game? truth)
    {
        truth = truth is null ? null : Scoring.InOrderOf(audit.Names, truth, "The scenario");
        page.Section("What the regulator can infer").List(audit.Findings());
        if (audit.Estimate is not { } estimate)
            return;
        foreach (string warning in audit.Fit?.Warnings ?? [])
            page.Notice(Tone.Warning, "Warning.", warning);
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
        static Func<int, string>? Cells(double[]? values, double[]? errors = null) => (values, errors) switch
        {
            (null, _) => null,
            (_, null) => agent => Words.Number(values[agent], 6),
            _ => agent => Words.Estimate(values[agent], errors[agent]),
        };
        static Func<int, string>? Errors(double[]? errors) => errors is null ? null : agent => Digits.OfError(errors[agent]);
        Estimate estimate = audit.Estimate ?? throw new ArgumentException("It has no estimates to list.", nameof(audit));
        (string Title, Func<int, string>? Cell)[] all =
        [
            ("True q", Cells(truth?.Q)), ("Inferred q", Cells(estimate.Q, estimate.QStandardError)),
            ("Standard error of q", Errors(estimate.QStandardError)), ("Unmasked q", Cells(audit.SeedSearch?.Unmasked?.Q)),
            ("True d", Cells(truth?.D)), ("Inferred d", Cells(estimate.D, estimate.DStandardError)),
            ("Standard error of d", Errors(estimate.DStandardError)), ("Unmasked d", Cells(audit.SeedSearch?.Unmasked?.D)),
        ];
        (string Title, Func<int, string>? Cell)[] columns = Array.FindAll(all, column => column.Cell is not null);
        return (
            ["Agent", .. columns.Select(column => column.Title)],
            audit.Names.Take(most).Select(string[] (name, agent) => [name, .. columns.Select(column => column.Cell!(agent))]));
    }

    /// <summary>A page of its own, for a log that belongs to no run.</summary>
    public static void WritePage(string path, string plots, string source, AuditRecord audit, Game? truth, Action<string> warn)
    {
        var page = new Page("Audit", $"What the log in '{source}' gives away about its agents.");
        Add(page, audit, truth);
        page.Save(path, plots, warn);
    }
}
