namespace AgentsSim.Design.Methods;

/// <summary>
/// The last resort, at any size: <see cref="EstimatedGains"/>, with the reason why there are no certified ones.
/// </summary>
internal sealed class EstimatedMethod(Situation situation) : ISizedMethod
{
    public int RecommendedRounds(int agents, DesignOptions options) => DiagonalProbe.RandomRoundsFor(agents, options.Timing);

    public void RequireFeasibleSize(int agents, DesignOptions options) => DelayMethod.RequireKnownDelay(options.MaxDelay);

    public Outcome Try(Attempt attempt)
    {
        string why = attempt.WhyNoDiagonal + (attempt.Log.First == ProbeKind.Estimating ? WhyShortProbe() : "");

        // A user who asks for method diagonal gets its plain gains, and auto ones that are slow enough for the timing.
        TimingBounds? timing = situation.ChoosesByTiming ? situation.Options.Timing : null;
        try
        {
            ControllerDesign design = EstimatedGains.Design(attempt.Log.Rest, timing);
            return new Outcome.Gains(
                design with { WhyNotCertified = $"{why} {design.WhyNotCertified}", FirstEpisode = attempt.Log.RestBegins });
        }
        catch (DesignException refusal) when (attempt.Finding is not null)
        {
            throw new DesignException(refusal.Reason, $"{refusal.Message} {why}") { RoundsNeeded = refusal.RoundsNeeded };
        }
    }

    private string WhyShortProbe() => situation.Options.Timing is null
        ? " A run probes for that only if regulator.design.max_delay is left out."
        : " At this size and timing, only a probe in lock step does (timing.during: steering).";
}
