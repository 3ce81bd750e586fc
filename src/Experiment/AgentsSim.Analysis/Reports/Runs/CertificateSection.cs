using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Reports;

/// <summary>A plain statement of what is and is not certified, with the design's pictures and figures.</summary>
internal static class CertificateSection
{
    // All eigenvalues of a larger matrix take longer than the rest of a run and its report.
    private const int MostPoles = 320;

    public static void Add(Page page, SavedRun run, CertifiedPath? path)
    {
        page.Section("The certificate");
        WordedVerdict verdict = VerdictOn(run);
        string advice = verdict.IsCertified ? " 'agentssim verify' repeats the check from this folder." : "";
        page.Notice(verdict.IsCertified ? Tone.Good : Tone.Warning, verdict.Label, Words.Sentence(verdict.Detail) + advice);
        if (run.Design is not { } design)
            return;
        AddStatement(page, design, verdict);
        if (run.Timeline.Events.Count > 0)
            page.Paragraph("This section is of the first design, up to the first event. “Events” has each segment’s verdict.");
        if (VerdictWords.Choice(design) is { } choice)
            page.Paragraph(choice);

        if (path is not null)
        {
            CertificateCharts.AddLyapunov(page, design, path);
            CertificateCharts.AddRegion(page, run, design, path);
        }
        Poles? poles = Poles.Of(design, MostPoles);
        if (poles is not null)
            CertificateCharts.AddPoles(page, design, poles);
        page.Table(["The design", ""], Facts(design), textColumns: 2, half: true);
        if (design.Margins is not null)
        {
            page.Paragraph("A tolerated delay is the longest constant delay of that kind alone, equal on all links, under " +
                "which the fitted loop stays stable near the target. Unequal delays were not tried, and margins are no part " +
                "of the certificate.");
        }
        if (poles is null && design.Model is not null)
            page.Paragraph($"Poles are drawn only for loops of up to {MostPoles} states.");
    }

    public static WordedVerdict VerdictOn(SavedRun run)
    {
        if (run is { IsDesignOnly: true, Design: { } design })
            return VerdictWords.OfDesign(design);
        return run.Summary is { } summary
            ? VerdictWords.OfRun(summary, run.Design)
            : VerdictWords.OfUnfinishedRun(run.Regulator.Policy, run.Design);
    }

    private static void AddStatement(Page page, ControllerDesign design, WordedVerdict verdict)
    {
        if (design.Statement is not { } statement)
            return;
        bool certified = verdict.IsCertified;
        string? caveat = certified ? verdict.Caveat : VerdictWords.OfDesign(design).Caveat;
        string[] start = caveat is null ? [] : [caveat];
        const string Beyond = "That the target is a good one, or that the log keeps the agents’ parameters private.";
        page.Heading(certified ? "What is certified" : "What the design’s certificate covers", half: true)
            .Heading(certified ? "What is not" : "What it does not", half: true)
            .List(statement.Guarantees, half: true)
            .List([.. start, .. statement.Exclusions, Beyond], half: true)
            .Heading("What it assumes")
            .List(statement.Assumes);
    }

    private static IEnumerable<string[]> Facts(ControllerDesign design)
    {
        yield return ["Method",
            design.Method.ToString().ToLowerInvariant()
                + (design.Theorem is { } theorem ? $", Theorem {theorem} of Chen and Monshizadeh (arXiv 2409.11069)" : "")];
        if (design.Taxes)
            yield return ["A positive intervention is", "a tax"];
        if (design.Network is { } told)
            yield return ["Known of the network", ToldWords.Fact(told)];
        if (design is { Certified: true, Decay: < 1 })
            yield return ["Decay rate λ", Words.Number(design.Decay)];
        if (design.Eta is { } eta)
            yield return ["Size of the region η", Words.Number(eta)];
        if (design.Rho is { } rho)
            yield return ["Least room ρ between u* and a limit", Words.Number(rho.Min())];
        if (design.MaxDelay > 0)
            yield return ["Delay allowed for", Words.Count(design.MaxDelay, "round")];
        if (design.Residual is { } residual)
            yield return ["What the fit leaves unexplained", Words.Number(residual, digits: 2)];
        if (design.Margins is not { } margins)
            yield break;
        yield return ["Tolerated delay of neighbors’ actions", Tolerated(margins.NeighborDelay, margins.NeighborAtLeast)];
        yield return ["Tolerated delay of interventions", Tolerated(margins.InterventionDelay, margins.RegulatorAtLeast)];
        yield return ["Tolerated delay of observations", Tolerated(margins.ObservationDelay, margins.RegulatorAtLeast)];
    }

    private static string Tolerated(int rounds, bool atLeast) => Words.Count(rounds, "round") + (atLeast ? " or more" : "");
}
