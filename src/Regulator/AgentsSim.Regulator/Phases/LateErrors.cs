namespace AgentsSim.Regulator.Phases;

/// <summary>The errors in a stretch of rounds.</summary>
public sealed record ErrorStretch(int Rounds = 0, double Sum = 0, double Worst = 0)
{
    public double Mean => Sum / Rounds;

    public ErrorStretch With(double error) => new(Rounds + 1, Sum + error, Math.Max(Worst, error));
}

/// <summary>The last two quarters of the rounds that steering may take: enough to tell where its error was heading.</summary>
public sealed record LateErrors(ErrorStretch Third, ErrorStretch Fourth)
{
    // A change by less than this factor from one quarter to the next may be the noise's doing.
    private const double NoisyTrend = 1.5, ExactTrend = 1.001;

    public static LateErrors None { get; } = new(new(), new());

    public LateErrors With(double error, int round, int rounds) => (4L * round / Math.Max(1, rounds)) switch
    {
        < 2 => this,
        2 => this with { Third = Third.With(error) },
        _ => this with { Fourth = Fourth.With(error) },
    };

    /// <summary>
    /// Says where the error was heading. A tolerance is named only if it <paramref name="wouldSettle"/>, given for how many
    /// rounds it held.
    /// </summary>
    public string Describe(bool noisy, bool atLimit, Func<int, bool> wouldSettle)
    {
        if (Math.Min(Third.Rounds, Fourth.Rounds) < SteerSettings.SettledRounds / 2)
            return "That is too few rounds to tell where it was heading: raise steer.rounds.";
        double trend = noisy ? NoisyTrend : ExactTrend, worst = Math.Max(Third.Worst, Fourth.Worst);
        string tolerance = wouldSettle(Third.Rounds + Fourth.Rounds)
            ? $" It would have met steer.tolerance: {Wording.Number(Wording.RoundUp(1.001 * worst, 2))}."
            : "";
        string limit = atLimit ? " Some intervention stood at the budget's limit at the end." : "";
        if (Fourth.Mean > trend * Third.Mean)
            return $"It was growing.{limit}";
        if (Fourth.Mean * trend >= Third.Mean)
            return $"It levelled off at about " +
                $"{Wording.Number(Fourth.Mean, 2)}{(noisy ? " under the noise" : "")}.{limit}{tolerance}";
        if (atLimit)
            return $"It was still falling.{limit} More rounds help only if the budget can hold the target.";
        return noisy
            ? $"It was still falling, though noise will set it a floor.{tolerance}"
            : "It was still falling: raise steer.rounds.";
    }
}
