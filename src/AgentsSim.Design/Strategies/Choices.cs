namespace AgentsSim.Design.Strategies;

/// <summary>Says what method auto chose, and why.</summary>
internal static class Choices
{
    public static ControllerDesign Explained(ControllerDesign design, Strategy row, Situation situation, string whyNoDiagonal) =>
        situation.ChoosesByTiming
            ? design with { Choice = $"{What(design, row)}, since {Why(design, row, situation, whyNoDiagonal)}" }
            : design;

    public static ControllerDesign InPlaceOfSlowGains(ControllerDesign dense, Strategy row, double rounds)
    {
        string about = Wording.Number(Wording.RoundUp(rounds, 2));
        return dense with { Choice = $"{What(dense, row)}, since diagonal gains might take some {about} rounds to settle" };
    }

    private static string What(ControllerDesign design, Strategy row) => (row.Law, row.Fit) switch
    {
        (LawKind.DiagonalPi, _) => "diagonal gains",
        (_, FitKind.PositiveReadings) => "diagonal gains from positive probes",
        (_, FitKind.Holds) when design.Certified => "diagonal gains from interventions held until play was at rest",
        (_, FitKind.Holds) => "diagonal gains from held interventions",
        (LawKind.ClampedIntegrator, _) => "diagonal gains from a fit of the whole game",
        (_, FitKind.RandomRevisions) => "gains for random revisions",
        (_, FitKind.DeclaredNetwork) => "the paper's design on the declared network",
        _ when design.MaxDelay > 0 => $"a design for delays of up to {design.MaxDelay}",
        _ => "the paper's design",
    };

    private static string Why(ControllerDesign design, Strategy row, Situation situation, string whyNoDiagonal)
    {
        if (situation.Options.Timing is { HasOtherEffects: true })
            return "that suits the rest of the timing. A further timing model is in effect, which no design allows for";
        if (situation.TakesLockStep)
            return "play has the paper's timing";
        if (!situation.HasDenseFallback)
            return "no dense design suits this size and timing";
        if (row.Law != LawKind.ClampedIntegrator)
            return $"there are no diagonal gains. {whyNoDiagonal.TrimEnd('.')}";
        return design.Certified ? "they bear this timing from any start" : "the coupling seems weak enough for them";
    }
}
