namespace AgentsSim.Design.Methods;

/// <summary>
/// Notices agents whose answers to an intervention differ by orders of magnitude. Feedback that takes them all for average drives
/// the sensitive ones wild, so it then waits until the rounds have told them apart, unless play is seen to grow by itself.
/// </summary>
internal sealed class UnequalAgents(double[] target)
{
    // In the opening rounds, no instability has had time to carry an action this many times as far as the others.
    private const int OpeningRounds = 2;
    private const double Outlying = 5;

    // Efforts further apart than this, beyond what chance explains, are not those of like agents.
    private const double Unlike = 15;

    private const int SpareRounds = 3;
    private const double Growth = 2;

    private int rounds, noticedIn;
    private double peak, peakWhenNoticed;

    public bool AreNoticed => noticedIn > 0;

    public bool FeedbackWaits =>
        AreNoticed && rounds < noticedIn + target.Length + SpareRounds && peak <= Growth * peakWhenNoticed;

    /// <summary>Takes in a round, with each agent's effort as its own rounds estimate it.</summary>
    public void Note(double[] responses, double[] ownEfforts)
    {
        rounds++;
        peak = Math.Max(peak, Spans.Largest(responses));
        if (AreNoticed || !(HasOutlier(responses) || AreUnlike(ownEfforts)))
            return;
        noticedIn = rounds;
        peakWhenNoticed = peak;
    }

    private bool HasOutlier(double[] responses)
    {
        if (rounds > OpeningRounds)
            return false;
        double[] errors = [.. Vectors.Difference(responses, target).Select(Math.Abs).Order()];
        return errors[^1] > Outlying * Math.Max(Spans.Largest(target), errors[(errors.Length - 1) / 2]);
    }

    // Of N estimates from r rounds, the extremes lie some N^(2/r) apart by chance.
    private bool AreUnlike(double[] efforts) =>
        rounds > 1 && efforts.Max() > Unlike * Math.Pow(efforts.Length, 2.0 / rounds) * efforts.Min();
}
