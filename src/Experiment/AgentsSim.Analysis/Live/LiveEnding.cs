using AgentsSim.Analysis.Reports;
using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Live;

/// <summary>The two notices on which the live page ends: how play went, and the verdict as the terminal gives it.</summary>
internal sealed record LiveEnding(Outcome Outcome, Outcome Verdict)
{
    public static LiveEnding Of(RunSummary? summary, WordedVerdict verdict)
    {
        bool isGood = verdict is { IsCertified: true, Caveat: null } or { IsGuaranteed: true };
        string detail = verdict.Caveat is null ? verdict.Detail : $"{verdict.Detail} {verdict.Caveat}";
        Outcome outcome = Outcome.Of(summary);

        // Green would be read as a promise, and a run that merely converged makes none.
        if (outcome.Tone == Tone.Good && !isGood)
            outcome = outcome with { Tone = Tone.Plain };
        return new(outcome, new(isGood ? Tone.Good : Tone.Warning, verdict.Headline, detail));
    }
}
