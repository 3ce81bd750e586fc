namespace AgentsSim.Design.Diagnosis;

/// <summary>What the rounding of a log's numbers can do to a response.</summary>
/// <param name="Precision">That of the actions.</param>
/// <param name="Bound">Covers the rounding of x(k+1), and that of x(k) and u(k) as the game passes it on.</param>
/// <param name="Explains">The fit leaves no more than that.</param>
internal sealed record RoundedLog(Precision Precision, double Bound, bool Explains)
{
    /// <summary>Null if the actions are not rounded.</summary>
    public static RoundedLog? Of(ProbeLog log, ResponseFit fit)
    {
        double[][] actions = [.. log.Episodes.SelectMany(episode => episode.Actions)];
        double[][] interventions = [.. log.Episodes.SelectMany(episode => episode.Interventions)];
        if (Precision.Of(actions) is not { } precision)
            return null;

        RoundedLog With(Precision? ofInterventions)
        {
            double[] inActions = Errors(precision, actions);
            double[] bounds = Vectors.Sum(inActions, Vectors.AbsoluteProduct(fit.Coupling, inActions));
            if (ofInterventions is { } known)
                bounds = Vectors.Sum(bounds, Vectors.AbsoluteProduct(fit.Response, Errors(known, interventions)));
            bounds = Vectors.Scaled(bounds, CensoredFit.Margin);
            bool explains = fit.Largest.Zip(bounds).All(each => each.First <= each.Second);
            return new(precision, Wording.RoundUp(bounds.Max(), 2), explains);
        }

        // Interventions with fewer decimals than the actions were most likely issued that way, and not rounded afterwards.
        Precision? issued = Precision.Of(interventions);
        RoundedLog alike = With(issued?.Decimals < precision.Decimals ? precision : issued);
        return !alike.Explains && With(issued) is { Explains: true } coarse ? coarse : alike;
    }

    private static double[] Errors(Precision precision, double[][] rounds) =>
        Vectors.Of(rounds[0].Length, agent => precision.Error(rounds.Max(round => Math.Abs(round[agent]))));
}
