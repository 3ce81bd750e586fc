using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Reports;

/// <summary>What is and is not guaranteed of a run that the self-tuning law steered, in place of a certificate.</summary>
internal static class GuaranteeSection
{
    private static readonly string[] CheckedOfTargets =
        ["Each target lies strictly inside the bounds of the action, and the budget holds the interventions u* that it takes."];

    private static readonly string[] CheckedOfPrices =
    [
        "The game is linear and has no bounds, and the symmetric part of A(Q − WP)⁻¹Aᵀ is positive definite.",
        "The prices that meet all caps lie within their limits.",
    ];

    private static readonly string[] Checked =
    [
        "Each agent's next action rises with its intervention, and the agent does not overshoot.",
        "The game is weakly coupled: the spectral radius of Q⁻¹W|P| is below 1.",
        "Every agent keeps revising and keeps hearing from the others, delays are bounded, and there is no noise.",
    ];

    private static readonly string[] NotPromised =
    [
        "How many rounds it takes, or how far play strays on the way.",
        "Anything about the play between events: the guarantee is for the game and the goal after the last one.",
        "That the target or the cap is a good one, or that the log keeps the agents’ parameters private.",
    ];

    public static Tile TileOf(RunSummary run) => run.Guaranteed switch
    {
        true => new("Guarantee", "Guaranteed", "no rate is promised", Tone.Good),
        false => new("Guarantee", "Not guaranteed", "the reason is given below", Tone.Warning),
        null => new("Guarantee", "Not checked", "the reason is given below", Tone.Warning),
    };

    public static void Add(Page page, RunSummary run, ControllerDesign? design)
    {
        WordedVerdict verdict = VerdictWords.OfGuarantee(run);
        page.Section("The guarantee")
            .Notice(verdict.IsGuaranteed ? Tone.Good : Tone.Warning, TileOf(run).Value + ".", Words.Sentence(verdict.Detail));
        if (verdict.IsGuaranteed)
        {
            page.Heading("What was checked", half: true)
                .Heading("What is not promised", half: true)
                .List([.. Checked, .. run.ByPrices ? CheckedOfPrices : CheckedOfTargets], half: true)
                .List(NotPromised, half: true);
        }
        page.Paragraph(VerdictWords.NoCertificate(run));
        if (VerdictWords.Choice(design) is { } choice)
            page.Paragraph(choice);
    }
}
