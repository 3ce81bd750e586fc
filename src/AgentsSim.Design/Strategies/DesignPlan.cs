using static AgentsSim.Design.Strategies.Outcome;

namespace AgentsSim.Design.Strategies;

/// <summary>
/// The rows of <see cref="StrategyTable"/> that apply, and the one walk through them that probes and designs follow.
/// </summary>
internal sealed class DesignPlan(Situation situation)
{
    public IReadOnlyList<Strategy> Rows { get; } = [.. StrategyTable.Rows.Where(row => row.Applies(situation))];

    public int RecommendedRounds => Sizing.RecommendedRounds(situation.Agents, situation.Options);

    // Of the rows that always end in gains or a refusal, the first says what the design may cost.
    private ISizedMethod Sizing => Rows.Select(row => row.MethodIn(situation)).OfType<ISizedMethod>().First();

    public static DesignPlan For(int agents, DesignOptions options) => new(new(agents, options));

    /// <exception cref="InputException">The game is too large.</exception>
    public void RequireFeasibleSize() => Sizing.RequireFeasibleSize(situation.Agents, situation.Options);

    public IProbePlan Probe(ProbeRequest request) => new StagedProbe(
    [
        .. Rows.GroupBy(row => row.Probe(situation))
            .Where(rows => rows.Key is not null)
            .Select(rows => new ProbeStage(rows.Key!.Kind, rows.Key.Plan(request), episodes => Serves(rows, episodes, request))),
    ]);

    /// <exception cref="DesignException">There is no design.</exception>
    public ControllerDesign Design(DesignRequest request)
    {
        var attempt = new Attempt(new(request));
        foreach (Strategy row in Rows)
        {
            switch (Try(row, attempt))
            {
                case Gains { SlowRounds: { } rounds } slow:
                    return Sooner(row, slow.Design, rounds, attempt);
                case Gains gains:
                    return Choices.Explained(gains.Design, row, situation, attempt.WhyNoDiagonal);
                case NoGains none:
                    attempt = attempt with { Finding = attempt.Finding ?? none.Why };
                    break;
            }
        }
        throw new System.Diagnostics.UnreachableException("The last row that applies gives gains or refuses.");
    }

    private bool Serves(IEnumerable<Strategy> rows, IReadOnlyList<Episode> episodes, ProbeRequest request)
    {
        var log = new ProbeLog(new NumberedNames(situation.Agents), episodes);
        var soFar = new DesignRequest(log, request.Target, request.Design, request.Target, Progress: null, Cancel: default);
        return rows.Any(row => row.MethodIn(situation).IsServedBy(soFar));
    }

    // A log that is too short for one row may do for the next.
    private Outcome Try(Strategy row, Attempt attempt)
    {
        try
        {
            return row.MethodIn(situation).Try(attempt);
        }
        catch (DesignException refusal) when (refusal.Reason == DesignFailure.TooLittleData && row != Rows[^1])
        {
            return NothingToRead;
        }
    }

    private ControllerDesign Sooner(Strategy diagonalRow, ControllerDesign diagonal, double rounds, Attempt attempt)
    {
        try
        {
            foreach (Strategy row in Rows.Where(row => row.Law != LawKind.ClampedIntegrator))
            {
                if (Try(row, attempt) is not Gains { Design: var dense })
                    continue;
                if (Settling.PrefersDense(dense, row.Certificate, diagonal, rounds))
                    return Choices.InPlaceOfSlowGains(dense, row, rounds);
                break;
            }
        }
        catch (DesignException)
        {
            // Slow gains are better than none.
        }
        return Choices.Explained(diagonal, diagonalRow, situation, attempt.WhyNoDiagonal);
    }
}

/// <summary>A log on its way down the table, with the first thing that it showed against diagonal gains.</summary>
internal sealed record Attempt(ProbeParts Log, string? Finding = null)
{
    public string WhyNoDiagonal => Finding ?? "The log does not measure the coupling.";
}
