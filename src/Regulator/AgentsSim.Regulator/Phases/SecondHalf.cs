namespace AgentsSim.Regulator.Phases;

/// <summary>The error over the second half of the rounds that steering may take, whatever events fall in it.</summary>
/// <param name="Rounds">How many rounds have been counted.</param>
/// <param name="Mean">The mean of their errors.</param>
/// <param name="Scatter">The sum of the squared distances of the errors from that mean.</param>
public sealed record SecondHalf(int Rounds, double Mean, double Scatter)
{
    public static SecondHalf NotBegun { get; } = new(0, 0, 0);

    public double StandardDeviation => Math.Sqrt(Scatter / Rounds);

    /// <summary>Welford's update, which keeps its digits where the error hardly varies.</summary>
    public SecondHalf With(double error, int round, int allRounds)
    {
        if (round <= allRounds / 2)
            return NotBegun;
        double mean = Mean + ((error - Mean) / (Rounds + 1));
        return new(Rounds + 1, mean, Scatter + ((error - Mean) * (error - mean)));
    }

    /// <summary>Whether exactly the second half was counted. It was not if a resumed run was given another length.</summary>
    public bool Covers(int allRounds) => Rounds > 0 && Rounds == allRounds - (allRounds / 2);
}
