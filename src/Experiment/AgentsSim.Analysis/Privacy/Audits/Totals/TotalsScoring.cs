using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>The experimenter's half of the audit of a run under <c>sees: totals</c>.</summary>
public static class TotalsScoring
{
    /// <summary><paramref name="truth"/> is in the brief's order. The true actions come from the trajectory.</summary>
    public static AuditRecord Score(TotalsView view, Game truth, RunFolder folder)
    {
        TotalsFindings findings = view.Record.Totals!;
        int links = truth.Network.WithRowsScaled(truth.W).Weights.Count(weight => weight != 0);
        return view.Record with
        {
            Links = new(links, Found: 0, Spurious: 0),
            Totals = findings with
            {
                OnTarget = findings.OnTarget with { Error = LargestError(view, folder) },
                Responses = [.. findings.Responses.Select(response => WithTruth(response, view.Told, truth))],
            },
        };
    }

    private static double? LargestError(TotalsView view, RunFolder folder)
    {
        if (view.RoundsOnTarget.Count == 0 || TrajectoryReader.Find(folder) is not { } path)
            return null;
        double? ErrorOf(RoundRecord round) =>
            round.Actions.Zip(view.Told.GoalAt(round.Round - 1).Target, Targets.Excess).Max(Math.Abs);
        return TrajectoryReader.Read(path).Where(round => view.RoundsOnTarget.Contains(round.Round)).Max(ErrorOf);
    }

    // Only in a linear game is there one slope.
    private static PriceResponse WithTruth(PriceResponse response, RegulatorSettings told, Game truth)
    {
        if (truth is not { HasPayoffs: true, Bounds: null })
            return response;
        IEnumerable<Cap> ofAllGoals = told.Goals.Prepend(told.FirstGoal).SelectMany(goal => goal.Caps);
        Cap[] versions = [.. ofAllGoals.Where(cap => cap.Name == response.Cap)];
        double[] weights = versions[0].Weights;

        // The price of a cap that is only ever a floor is a subsidy.
        double perUnit = versions.Any(cap => double.IsFinite(cap.Max)) ? -1 : 1;
        Game priced = truth with { D = [.. truth.D.Zip(weights, (d, weight) => d + (perUnit * weight))] };
        if (Equilibria.Nash(truth) is not { } free || Equilibria.Nash(priced) is not { } atUnitPrice)
            return response;
        double freeTotal = Spans.Dot(weights, free);
        return response with { TrueFreeTotal = freeTotal, TrueSlope = Spans.Dot(weights, atUnitPrice) - freeTotal };
    }
}
