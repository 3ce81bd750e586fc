namespace AgentsSim.Design.Diagnosis;

/// <summary>Tries whether a few wrong cells spoil a log: codes for a missing value, or slips.</summary>
internal static class BadValues
{
    private const double Share = 0.4;

    // A wrong action spoils two steps: the one that leads to it and the one that starts from it.
    private const int MostSteps = 8;

    private static readonly double[] Codes = [-1, -7, -8, -9, -77, -88, -98, -99, -999, -9999, 99, 999, 9999, 99999];

    /// <summary>A quick sign: the lowest or highest number of all is one that often stands for a missing value.</summary>
    public static bool IsSuspect(ProbeLog log) => CodesIn(log).Any();

    public static Finding? TryCodes(Reading read, Trials trials)
    {
        ProbeLog log = read.Log;
        foreach (double code in CodesIn(log))
        {
            List<(int, int)> spoiled = [];
            List<string> places = [];
            foreach ((int e, int k) in log.Steps())
            {
                Episode episode = log.Episodes[e];
                (double[] Values, int Round)[] cells =
                    [(episode.Actions[k], k), (episode.Interventions[k], IssuedIn(log, k)), (episode.Actions[k + 1], k + 1)];
                string[] found = [.. cells.Where(each => each.Values.Contains(code))
                    .Select(each => log.Origin!.Place(e, each.Round, Array.IndexOf(each.Values, code)))];
                places.AddRange(found);
                if (found.Length > 0)
                    spoiled.Add((e, k));
            }
            if (trials.Fit(log.Without(spoiled), read.Bounds) is { } rest && rest.Improves(read, Share))
            {
                return new(rest, $"The value {code:0} in {Wording.List([.. places.Distinct()], place => place)} does not fit, " +
                    "and looks like a code for a missing one. Leave such cells empty.");
            }
        }
        return null;
    }

    /// <summary>Leaves out one step after another, up to the last whose going makes the residual collapse.</summary>
    public static Finding? TrySlips(Reading read, Trials trials)
    {
        List<(int Episode, int Round)> kept = [.. read.Log.Steps()], dropped = [];
        (Reading? best, int count) = (null, 0);
        for (Reading last = read; dropped.Count < MostSteps && !last.Fit.IsExact;)
        {
            int worst = Worst(last.Fit);
            dropped.Add(kept[worst]);
            kept.RemoveAt(worst);
            if (trials.Fit(read.Log.Without(dropped), read.Bounds) is not { } rest)
                break;
            if (rest.Improves(last, Share))
                (best, count) = (rest, dropped.Count);
            last = rest;
        }

        // If it still collapses at the end, the errors merely grow with the actions.
        if (best is null || (count == MostSteps && !best.Fit.IsExact))
            return null;
        Miss[] misses = [.. dropped.Take(count).Order().Select(step => Miss.Of(read.Log, step, best)).OfType<Miss>()];
        return misses.All(miss => miss.StoodStill) ? null : new(best, Words(read.Log, misses));
    }

    private static IEnumerable<double> CodesIn(ProbeLog log)
    {
        static double[] Extremes(double[][] rounds)
        {
            (double low, double high) = Vectors.Extremes(rounds);
            return [low, high];
        }
        return Extremes([.. log.Episodes.SelectMany(episode => episode.Actions)])
            .Concat(Extremes([.. log.Episodes.SelectMany(episode => episode.Interventions)])).Intersect(Codes);
    }

    private static int IssuedIn(ProbeLog log, int step) => log.Origin!.SameRow ? step + 1 : step;

    // Leaving out a step lowers an agent's squared residuals by r²/(1 − h). A wild regressor has a leverage h near 1, and
    // bends the fit towards itself, so its own residual is small.
    private static int Worst(ResponseFit fit)
    {
        double[] leverage = Vectors.SquaredColumnNorms(fit.Basis());
        double Gain(int k) => Enumerable.Range(0, fit.Agents)
            .Sum(agent => fit.Residuals[k, agent] * fit.Residuals[k, agent]) / Math.Max(1 - leverage[k], 1e-12);
        return Enumerable.Range(0, fit.Rounds).MaxBy(Gain);
    }

    private static string Words(ProbeLog log, Miss[] misses)
    {
        bool Follows(Miss one, Miss next) => (one.Episode, one.Round + 1) == (next.Episode, next.Round);
        string Describe(Miss miss)
        {
            string Place(int round) => log.Origin!.Place(miss.Episode, round, miss.Agent);
            string cell = $"agent {log.Names[miss.Agent]} has {Wording.Number(miss.Logged, 6)} in {Place(miss.Round + 1)}";
            string cause = misses.Any(next => Follows(miss, next))
                ? "the other rounds call"
                : $"the row before, with the intervention in {Place(IssuedIn(log, miss.Round))}, calls";
            return $"{cell}, where {cause} for {Wording.Number(miss.Predicted, 6)}";
        }
        Miss[] first = [.. misses.Where(miss => !misses.Any(before => Follows(before, miss)))];
        return $"Single values do not fit: {string.Join("; ", first.Select(Describe))}. Correct the cells, or leave them empty.";
    }

    private sealed record Miss(int Episode, int Round, int Agent, double Logged, double Predicted, bool StoodStill)
    {
        /// <summary>The agent that the rest of the log predicts worst in a step. Null if the step fits after all.</summary>
        public static Miss? Of(ProbeLog log, (int Episode, int Round) step, Reading rest)
        {
            Episode episode = log.Episodes[step.Episode];
            (double[] before, double[] after) = (episode.Actions[step.Round], episode.Actions[step.Round + 1]);
            double[] predicted = Vectors.Sum(
                Vectors.Sum(rest.Fit.Constant, Dense.Multiply(rest.Fit.Coupling, before)),
                Dense.Multiply(rest.Fit.Response, episode.Interventions[step.Round]));
            if (rest.Bounds is { } bounds)
                predicted = Vectors.Of(after.Length, n => Math.Clamp(predicted[n], bounds.Min[n], bounds.Max[n]));
            double[] gaps = Vectors.Of(after.Length, n => Math.Abs(after[n] - predicted[n]));
            int agent = Array.IndexOf(gaps, gaps.Max());
            bool fits = gaps[agent] <= 2 * rest.Censored.ObservedBound || Exactness.Agrees(gaps[agent], Spans.Largest(after));
            bool stoodStill = after[agent] == before[agent];
            return fits ? null : new(step.Episode, step.Round, agent, after[agent], predicted[agent], stoodStill);
        }
    }
}
