using AgentsSim.Design;

namespace AgentsSim.Analysis.Reports;

/// <summary>A plain statement of what is and is not certified, with the design's pictures and figures.</summary>
internal static class CertificateSection
{
    public static void Add(Page page, SavedRun run, CertifiedPath? path)
    {
        page.Section("The certificate");
        if (run.Design is not { } design)
        {
            page.Notice(Tone.Warning, "Not certified.", "This folder holds no design, so nothing is promised.");
            return;
        }
        AddStatement(page, run, design);
        if (design.Method == DesignMethod.Diagonal)
            return;
        if (path is not null)
        {
            CertificateCharts.AddLyapunov(page, design, path);
            CertificateCharts.AddRegion(page, run, design, path);
        }
        Poles? poles = Poles.Of(design);
        if (poles is not null)
            CertificateCharts.AddPoles(page, design, poles);
        page.Table(["The design", ""], Facts(design), textColumns: 2, half: true);
        if (design.Margins is not null)
        {
            page.Paragraph("A tolerated delay is the longest constant delay of that kind alone under which the fitted loop " +
                "stays stable near the target. These margins are no part of the certificate.");
        }
        if (poles is null && design.Model is not null)
            page.Paragraph($"Poles are drawn only for loops of up to {Poles.MostStates} states.");
    }

    private static void AddStatement(Page page, SavedRun run, ControllerDesign design)
    {
        bool certified = design.Certified && (run.IsDesignOnly || run.Summary?.Certified == true);
        if (certified)
        {
            page.Notice(Tone.Good, "Certified.",
                $"The inequalities of Theorem {design.Theorem} of Chen and Monshizadeh (arXiv 2409.11069) were checked on the " +
                "regulator’s log, and hold. 'agentssim verify' repeats the check from this folder.");
        }
        else
        {
            string? why = run.Summary?.WhyNotCertified ?? design.WhyNotCertified;
            page.Notice(Tone.Warning, "Not certified.",
                Words.Sentence(why ?? "The run left no record that it kept to the certified timing"));
        }
        if (!design.Certified)
            return;
        page.Heading(certified ? "What is certified" : "What the design’s certificate covers", half: true)
            .Heading(certified ? "What is not" : "What it does not", half: true)
            .List(Covered(design), half: true)
            .List(NotCovered(design), half: true);
    }

    private static IEnumerable<string> Covered(ControllerDesign design)
    {
        string rate = design.Decay < 1
            ? $", with a bound on the error that shrinks by λ = {Words.Number(design.Decay)} each round"
            : "";
        yield return design.Budget is null
            ? $"From every start, the actions converge to the target{rate}."
            : $"From every start in the region V ≤ 1, the actions converge to the target within the budget{rate}.";
        if (design is { Budget: not null, StartCertified: true })
            yield return "The start lies in that region.";
        if (design.Memory is not null)
            yield return "The theorem is applied to a state that also holds past actions and interventions.";
        if (design.NoiseBound > 0)
            yield return $"This holds for every game that fits the log to within {Words.Number(design.NoiseBound.Value)}.";
        yield return "For one timing. " + Words.Sentence(design.Timing.Description);
    }

    private static IEnumerable<string> NotCovered(ControllerDesign design)
    {
        if (design.Budget is not null)
        {
            yield return design.StartCertified
                ? "Starts outside the region, though they may converge."
                : "This start: it lies outside the region, so convergence from it was never promised.";
        }
        if (design.NoiseBound > 0)
            yield return "The exact target while noise goes on: the actions then stay near it.";
        yield return "Any other timing, or agents whose payoffs or links change after the probe.";
        yield return "That the target is a good one, or that the log keeps the agents’ parameters private.";
    }

    private static IEnumerable<string[]> Facts(ControllerDesign design)
    {
        yield return ["Method",
            design.Method.ToString().ToLowerInvariant() + (design.Theorem is { } theorem ? $", Theorem {theorem}" : "")];
        if (design.Certified)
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
