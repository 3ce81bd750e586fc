using System.Globalization;

namespace AgentsSim.Design.Diagnosis;

/// <summary>Tries whether responses were cut off at a value where they pile up.</summary>
internal static class Clipping
{
    private const double Share = 0.6;

    // In a large log, rounded actions share their extreme twice or thrice by chance.
    private const int Piled = 2, PlainlyPiled = 5;

    /// <summary>A quick sign: many responses stand at the lowest or the highest of all.</summary>
    public static bool IsSuspect(ProbeLog log) =>
        Common(Responses(log), PlainlyPiled) is not (double.NegativeInfinity, double.PositiveInfinity);

    public static Finding? Try(Reading read, Trials trials)
    {
        Finding? best = null;
        foreach (ActionBounds bounds in Candidates(read))
        {
            // Each further bound must explain something of its own.
            if (trials.Fit(read.Log, bounds) is { } clipped && clipped.Improves(best?.Reading ?? read, Share)
                && clipped.Censored.HeldWithoutCause(bounds, clipped.Censored.ObservedBound) is null)
            {
                best = new(clipped, Words(clipped, bounds));
            }
            if (best is { Reading.Fit.IsExact: true })
                break;
        }
        return best;
    }

    // The simplest first: one bound for all, then two, then each agent's own.
    private static IEnumerable<ActionBounds> Candidates(Reading read)
    {
        double[][] responses = Responses(read.Log);
        int n = read.Fit.Agents;
        double[] floor = read.Bounds?.Min ?? Vectors.Of(n, _ => double.NegativeInfinity);
        double[] ceiling = read.Bounds?.Max ?? Vectors.Of(n, _ => double.PositiveInfinity);
        (double low, double high) = Common(responses, Piled);
        double[] Raised(double[] limits, Func<int, double> to) => Vectors.Of(n, agent => Math.Max(limits[agent], to(agent)));
        double[] Lowered(double[] limits, Func<int, double> to) => Vectors.Of(n, agent => Math.Min(limits[agent], to(agent)));
        (double Low, double High) Own(int agent) => Common([[.. responses.Select(round => round[agent])]], Piled);
        (double[] min, double[] max) = (Raised(floor, _ => low), Lowered(ceiling, _ => high));
        (double[] ownMin, double[] ownMax) = (Raised(min, agent => Own(agent).Low), Lowered(max, agent => Own(agent).High));
        ActionBounds[] all =
        [
            new(floor, ceiling), new(min, ceiling), new(floor, max), new(min, max), new(ownMin, ceiling), new(floor, ownMax),
            new(ownMin, ownMax),
        ];
        return all.DistinctBy(Flags).Skip(1).Where(bounds => bounds.Min.Zip(bounds.Max).All(pair => pair.First < pair.Second));
    }

    private static double[][] Responses(ProbeLog log) => [.. log.Episodes.SelectMany(episode => episode.Actions.Skip(1))];

    private static (double Low, double High) Common(double[][] responses, int times)
    {
        (double low, double high) = Vectors.Extremes(responses);
        bool IsPiled(double value) => responses.Sum(round => round.AsSpan().Count(value)) >= times;
        return (IsPiled(low) ? low : double.NegativeInfinity, IsPiled(high) ? high : double.PositiveInfinity);
    }

    private static string Words(Reading clipped, ActionBounds bounds)
    {
        Transition[] logged = Transition.Of(clipped.Log);
        (int Agent, double At, int Times)[] piles =
        [
            .. from each in clipped.Censored.LeftOut.Index()
               from pile in each.Item.CountBy(k => logged[k].Next[each.Index])
               select (each.Index, pile.Key, pile.Value),
        ];
        string where = Wording.List(
            piles, pile => $"agent {clipped.Log.Names[pile.Agent]} at {Text(pile.At)} in {Wording.Count(pile.Times, "round")}");
        return $"Responses are clipped at a bound: {where}. Give {Flags(bounds)}.";
    }

    private static string Flags(ActionBounds bounds)
    {
        static string Side(double[] limits) =>
            string.Join(',', (limits.Distinct().Count() == 1 ? limits[..1] : limits).Select(Text));
        (string min, string max) = (Side(bounds.Min), Side(bounds.Max));
        return $"{min}{max}".Contains(',') ? $"--bounds-min={min} --bounds-max={max}" : $"--bounds={min},{max}";
    }

    private static string Text(double limit) =>
        double.IsFinite(limit) ? (limit + 0.0).ToString(CultureInfo.InvariantCulture) : limit > 0 ? "inf" : "-inf";
}
