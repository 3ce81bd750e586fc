namespace AgentsSim.Design.Diagnosis;

/// <summary>Warnings about a real log that no inequality can show.</summary>
internal static class Cautions
{
    // Of the range that an agent's responses cover.
    private const double Far = 0.5;

    public static IEnumerable<string> Of(DesignRequest request, ControllerDesign design) =>
        request.Log.Origin is null ? [] : new[] { FarTargets(request), WrongSign(request, design) }.OfType<string>();

    private static string? FarTargets(DesignRequest request)
    {
        (double[] low, double[] high) =
            Vectors.Ranges(request.Agents, request.Log.Episodes.SelectMany(episode => episode.Actions.Skip(1)));
        double[] target = request.Target;
        int[] far = [.. Enumerable.Range(0, target.Length)
            .Where(n => Math.Max(low[n] - target[n], target[n] - high[n]) > Far * (high[n] - low[n]))];
        string Describe(int n) => $"agent {request.Log.Names[n]} is to reach {Wording.Number(target[n], 6)}, " +
            $"but played only from {Wording.Number(low[n])} to {Wording.Number(high[n])}";
        return far.Length == 0 ? null : $"The target lies far outside the logged actions: {Wording.List(far, Describe)}. " +
            "The log cannot show that responses stay linear and unbounded that far. Probe nearer to the target.";
    }

    private static string? WrongSign(DesignRequest request, ControllerDesign design)
    {
        bool taxes = request.Options.Taxes;
        if (design.Model?.InterventionLags is not { } lags
            || !Enumerable.Range(0, request.Agents).All(n => lags.Sum(lag => lag[n, n]) * (taxes ? 1 : -1) > 0))
        {
            return null;
        }
        return $"In this log a positive intervention {(taxes ? "raises" : "lowers")} every agent's action, as a " +
            $"{(taxes ? "subsidy" : "tax")} does. The budget and the results have the log's sign; " +
            (taxes ? "leave out --taxes." : "--taxes confirms it.");
    }
}
