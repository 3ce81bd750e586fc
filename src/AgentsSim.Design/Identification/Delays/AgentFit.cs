using MathNet.Numerics.Statistics;

namespace AgentsSim.Design.Identification;

/// <summary>
/// One agent's response, fitted on the rounds in which its action changed. A round in which it stood still says only that
/// it was not active, or not yet observed, so the fit is exact under any activation.
/// </summary>
internal sealed class AgentFit
{
    // With errors beyond this share of an intervention's effect, the timing itself is taken to vary.
    private const double IrregularShare = 0.1;

    private readonly ProbeLog log;
    private readonly ActionBounds? bounds;
    private readonly int agent;
    private readonly SparseFit fit;
    private readonly List<(Episode Episode, int Round)> rounds;
    private readonly double quiet;

    private AgentFit(
        ProbeLog log, ActionBounds? bounds, int agent, LagWindow window, List<(Episode Episode, int Round)> rounds, double quiet)
    {
        (this.log, this.bounds, this.agent, Window, Rows) = (log, bounds, agent, window, rounds.Count);
        this.rounds = rounds;
        this.quiet = quiet;
        (MatrixView columns, double[] values) = Regressors(rounds, Exactness.FullWeightRange * quiet);
        fit = StepwiseRegression.Fit(columns, values, forced: 1);
        double probing = rounds.Select(row => row.Episode.Interventions[row.Round][agent]).StandardDeviation();
        double effect = probing * Math.Abs(OfInterventions(fit.Weights).Sum());
        IsIrregular = !fit.IsExact && !(fit.Residual <= IrregularShare * effect);
        if (IsIrregular)
        {
            // Errors of timing are in proportion to the actions, and an intervention may arrive at any lag.
            (columns, values) = Regressors(rounds, quiet);
            fit = StepwiseRegression.Fit(columns, values, forced: OwnAction(window));
        }
        if (IsIrregular && !Answers)
        {
            // The own action can stand in for whatever the window misses, and then cancels the intervention before.
            columns.Column(OwnAction(window)).Clear();
            fit = StepwiseRegression.Fit(columns, values, forced: OwnAction(window));
        }

        Tap[] Taps(Func<int, bool> kind) => [.. fit.Columns.Zip(fit.Weights).Where(term => kind(term.First))
            .Select(term => TapOf(term.First, agent, window) with { Weight = term.Second })];
        Response = new(Taps(column => column >= OwnAction(window)), Taps(IsIntervention), fit.Weights[0]);

        // Without inertia the own action is a sum of older lags, and an intervention lag may outlast every episode.
        bool Matters(int column) => column == OwnAction(window) ? fit.Columns.Contains(column)
            : !IsIntervention(column) || Spans.Largest(columns.Column(column)) > 0;
        IsOnlyFit = IsExact
            && StepwiseRegression.AreIndependent(columns, [.. Enumerable.Range(0, columns.Columns).Where(Matters)]);
    }

    public LagWindow Window { get; }

    /// <summary>The response as the regulator sees it: observation delays are part of the lags.</summary>
    public Response Response { get; }

    public int Rows { get; }

    /// <summary>The fit is exact, and no other response within the window is.</summary>
    public bool IsOnlyFit { get; }

    public bool IsIrregular { get; }

    public bool IsExact => fit.IsExact;

    /// <summary>The standard error of an action.</summary>
    public double Residual => fit.Residual;

    /// <summary>For an exact fit: how far its coefficients can be off, as a vector, if every row errs the same way.</summary>
    public double WeightError => Exactness.Safety * Math.Sqrt(Rows) * Spans.Norm(fit.StandardErrors);

    /// <summary>The agent's answer to its intervention stands out from the noise.</summary>
    public bool Answers => Math.Abs(OfInterventions(fit.Weights).Sum()) > Spans.Norm(OfInterventions(fit.StandardErrors));

    /// <summary>
    /// Null if the agent moved in too few rounds to fit anything. <paramref name="quiet"/> is a small round's size.
    /// </summary>
    public static AgentFit? Of(ProbeLog log, ActionBounds? bounds, int agent, LagWindow window, double quiet)
    {
        var rounds = log.Episodes.SelectMany(episode => FreeRounds(episode, window, bounds, agent)
            .Where(round => !StoodStill(episode, round, agent)).Select(round => (episode, round))).ToList();
        return rounds.Count < StepwiseRegression.SpareRows + 2 ? null : new(log, bounds, agent, window, rounds, quiet);
    }

    /// <summary>
    /// The rounds, counted within their episodes, in which the agent stood still though its response was to move.
    /// </summary>
    public IEnumerable<int> MissedRounds() => log.Episodes.SelectMany(episode =>
        FreeRounds(episode, Window, bounds, agent)
            .Where(round => StoodStill(episode, round, agent) && !Explains(episode, round)));

    /// <summary>The rounds at the start of every episode in which the agent stood still.</summary>
    public int StillAtStart() => log.Episodes
        .Select(episode =>
            Enumerable.Range(0, episode.Rounds()).FirstOrDefault(round => !StoodStill(episode, round, agent), int.MaxValue))
        .Min();

    /// <summary>The regression on the lags that were kept.</summary>
    public AgentSample Sample(double[] target)
    {
        (MatrixView all, double[] values) = Regressors(rounds, IsIrregular ? quiet : Exactness.FullWeightRange * quiet);
        MatrixView kept = MatrixView.Zeros(Rows, fit.Columns.Length);
        foreach ((int term, int column) in fit.Columns.Index())
            all.Column(column).CopyTo(kept.Column(term));
        double AtTarget(int column) => column >= OwnAction(Window) ? target[TapOf(column, agent, Window).Source] : 0;
        double Change(Episode episode, int round) => episode.Actions[round + 1][agent] - episode.Actions[round][agent];
        return new(kept, values, [.. rounds.Select(row => Change(row.Episode, row.Round))])
        {
            AtTarget = [1, .. fit.Columns.Skip(1).Select(AtTarget)],
            PerIntervention = Array.ConvertAll(fit.Columns, column => IsIntervention(column) ? 1.0 : 0),
            PerOwnAction = Array.ConvertAll(fit.Columns, column => column == OwnAction(Window) ? 1.0 : 0),
        };
    }

    private (MatrixView Columns, double[] Values) Regressors(List<(Episode Episode, int Round)> rounds, double fullWeight)
    {
        double[] weights =
            [.. rounds.Select(row => Math.Min(1, fullWeight / Spans.Largest(row.Episode.Actions[row.Round])))];
        MatrixView columns = MatrixView.Zeros(rounds.Count, (int)Window.Unknowns(log.Names.Count));
        weights.CopyTo(columns.Column(0));
        for (int column = 1; column < columns.Columns; column++)
        {
            (Tap tap, bool intervention) = (TapOf(column, agent, Window), IsIntervention(column));
            Span<double> cells = columns.Column(column);
            for (int row = 0; row < cells.Length; row++)
            {
                (Episode episode, int round) = rounds[row];
                cells[row] = weights[row] * (intervention ? Intervention(episode, round, tap) : Action(episode, round, tap));
            }
        }
        return (columns, [.. rounds.Select((row, i) => weights[i] * row.Episode.Actions[row.Round + 1][agent])]);
    }

    private double[] OfInterventions(double[] terms) => [.. terms.Where((_, term) => IsIntervention(fit.Columns[term]))];

    private bool IsIntervention(int column) => column > 0 && column < OwnAction(Window);

    private bool Explains(Episode episode, int round)
    {
        double[] terms =
        [
            Response.Constant, -episode.Actions[round + 1][agent],
            .. Response.Actions.Select(tap => tap.Weight * Action(episode, round, tap)),
            .. Response.Interventions.Select(tap => tap.Weight * Intervention(episode, round, tap)),
        ];
        // An intervention's effect gives the scale where the action and the constant are both 0.
        double scale = terms.Sum(Math.Abs) + Math.Abs(Response.Sensitivity * episode.Interventions[round][agent]);
        return Exactness.Agrees(terms.Sum(), scale);
    }

    // A response at a bound says only that it would have been beyond.
    private static IEnumerable<int> FreeRounds(Episode episode, LagWindow window, ActionBounds? bounds, int agent) =>
        window.RoundsOf(episode).Where(round => bounds?.Holds(agent, episode.Actions[round + 1][agent]) != true);

    private static bool StoodStill(Episode episode, int round, int agent) =>
        episode.Actions[round + 1][agent] == episode.Actions[round][agent];

    private static double Action(Episode episode, int round, Tap tap) =>
        episode.Actions[Math.Max(0, round - tap.Lag)][tap.Source];

    private static double Intervention(Episode episode, int round, Tap tap) =>
        round < tap.Lag ? 0 : episode.Interventions[round - tap.Lag][tap.Source];

    // The columns are the constant, the own interventions, the own action, then each other agent's lags.
    private static int OwnAction(LagWindow window) => window.InterventionLag + 2;

    private static Tap TapOf(int column, int agent, LagWindow window)
    {
        if (column <= OwnAction(window))
            return new(agent, column < OwnAction(window) ? column - 1 : 0, 0);
        (int other, int place) = Math.DivRem(column - OwnAction(window) - 1, window.Lead + window.ActionLag + 1);
        return new(other < agent ? other : other + 1, place - window.Lead, 0);
    }
}
