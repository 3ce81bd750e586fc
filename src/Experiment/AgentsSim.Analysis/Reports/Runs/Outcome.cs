namespace AgentsSim.Analysis.Reports;

/// <summary>How a run ended, in words: a headline and a sentence.</summary>
internal sealed record Outcome(Tone Tone, string Headline, string Detail)
{
    /// <summary>A run without a summary was killed, or is still going.</summary>
    public static Outcome Of(RunSummary? summary)
    {
        if (summary is null)
            return new(Tone.Warning, "Unfinished",
                "The run is still going, or it was cut off. If so, 'agentssim resume' carries it on.");
        string Reason(string otherwise) => summary.Reason is { Length: > 0 } reason ? Words.Sentence(reason) : otherwise;
        string steered = Words.Count(summary.SteerRounds, "round");
        return summary.Status switch
        {
            RunStatus.Converged when summary is { ByPrices: true, SettledRound: { } round } => new(
                Tone.Good, "Converged",
                $"From steering round {Words.Count(round)} on, every total was at rest: " +
                "on its cap, or within it at a price of 0."),
            RunStatus.Converged => new(
                Tone.Good, "Converged",
                summary.SettledRound is { } settled
                    ? $"Every action stayed within the tolerance of its target from steering round {Words.Count(settled)} on."
                    : "Every action reached its target."),
            RunStatus.NotConverged => new(Tone.Warning, "Not converged", Reason($"The target was not reached in {steered}.")),
            RunStatus.Diverged =>
                new(Tone.Bad, "Diverged", Reason($"The actions ran far from the target, so steering stopped after {steered}.")),
            RunStatus.DesignFailed =>
                new(Tone.Bad, "No design", Reason("No controller could be designed, so nobody was steered.")),
            _ => new(Tone.Warning, "Interrupted", Reason("The run stopped early.") + " 'agentssim resume' carries it on."),
        };
    }
}
