namespace AgentsSim.Design.Identification;

/// <summary>
/// Equilibria do not depend on timing. So wherever an intervention was held until play came to rest, u = (Q − WP)x − d, and a
/// regression of u on x over such holds gives the whole game. For the same reason, holds say nothing of the timing.
/// </summary>
internal static class Holds
{
    /// <summary>The holds beyond an agent's unknowns, in which an error shows.</summary>
    public const int Spare = 5;

    // An agent that chance kept from revising shows only in the residual. Few spare holds measure that, so this is generous.
    private const double SettlingSafety = 100;

    // Without a declared noise bound, a residual beyond this share of the interventions' effect is no mere lack of settling.
    private const double Settled = 1e-4;

    // Play that moves by less than this share of the actions' size is at rest.
    private const double Still = 1e-6;

    private const string IfNoise = "If that is noise, declare its bound (design.noise_bound).";

    private const string NoTiming =
        "A log of held interventions shows the game but not its timing, and a certificate needs both. Log interventions " +
        "that vary in every round, or state the timing in the library's DesignOptions.Timing.";

    /// <summary>Null unless the log's first episode is a series of holds that determines the game.</summary>
    public static ResponseRows? Of(DesignRequest request)
    {
        TimingBounds timing = request.Options.Timing ?? TimingBounds.WithDelaysOf(request.Options.MaxDelay);
        if (request.Log.Episodes is not [var first, ..])
            return null;
        HoldEnd[] ends = [.. Hold.AllIn(first).Select(hold => HoldEnd.Of(hold, timing)).OfType<HoldEnd>()];
        if (ends.Length <= request.Agents + Spare)
            return null;
        HoldFit[] fits = [.. Enumerable.Range(0, request.Agents).Select(n => HoldFit.Of(n, ends, request)).OfType<HoldFit>()];
        if (fits.Length < request.Agents || Assemble(fits, _ => 0, request.Target) is not { } estimate)
            return null;

        double noise = request.Options.NoiseBound ?? 0;
        double typical = Math.Sqrt(fits.Average(fit => fit.Residual * fit.Residual));
        double safety = noise > 0 ? Exactness.Safety : SettlingSafety;
        double ErrorOf(HoldFit fit) =>
            Math.Max(fit.Unrest, Math.Sqrt(fit.Holds) * (noise + fit.Rounding + (safety * Math.Max(typical, fit.Residual))));
        ResponseRows? bounded = Assemble(fits, ErrorOf, request.Target);
        double effect = fits.Average(fit => fit.Effect);
        string? unrest = Movement(ends, estimate.Best(), effect, request) ?? Misfit(typical, effect, noise);
        string? obstacle = unrest ?? Looseness(bounded) ?? UnknownTiming(request);

        // Without noise, a small residual is only what was left of the settling.
        bool isExact = typical <= (noise > 0 ? Exactness.Share : Settled) * effect;
        Appraisal? Appraise() => isExact ? null : Appraisal.OfHolds(fits, request);
        if (obstacle is null)
            return bounded! with { Appraise = Appraise };
        return estimate with
        {
            Appraise = Appraise,
            Obstacle = obstacle,
            Unrest = unrest,
            Timing = timing,
            SteadyStateInput = estimate.SteadyStateInput with { Errors = null },
        };
    }

    // Noise of at most E keeps each action within its entry of (I − |M|)⁻¹E of the equilibrium, which the reading bounds.
    private static string? Movement(HoldEnd[] ends, CouplingReading reading, double effect, DesignRequest request)
    {
        double noise = request.Options.NoiseBound ?? 0;
        double room = Vectors.Of(request.Agents, n => reading.Weights[n] * (1 - reading.Ratios[n])).Min();
        double perWeight = noise > 0 ? 2 * noise / Math.Max(0, room) : 0;
        foreach ((int index, HoldEnd end) in ends.Index())
        {
            double rounding = Still * Math.Max(effect, Spans.Largest(end.Hold.RestPoint));
            for (int n = 0; n < request.Agents; n++)
            {
                if (end.Deviations[n] <= rounding + (perWeight * reading.Weights[n]))
                    continue;
                string advice = noise > 0 ? "The declared noise does not explain that." : IfNoise;
                return $"Play did not come to rest in the holds: at the end of hold {index + 1}, agent " +
                    $"{request.Log.Names[n]} still moved by {Wording.Number(end.Deviations[n], 2)}. {advice}";
            }
        }
        return null;
    }

    private static string? Misfit(double residual, double effect, double noise) => noise > 0 || residual <= Settled * effect
        ? null
        : $"No linear game has the holds as its equilibria: the residual is {Wording.Number(residual, 2)}. {IfNoise}";

    private static string? Looseness(ResponseRows? bounded) => bounded?.Best().Bound < 1
        ? null
        : $"The errors of the holds leave the bound on the coupling at {Wording.Number(bounded?.Best().Bound ?? 1)} or more.";

    // A stored design names lock step also where nothing was told, so only a fit of the single rounds can vouch for that.
    private static string? UnknownTiming(DesignRequest request)
    {
        if (request.Options.Timing is not { } told)
            return NoTiming;
        if (!told.IsLockStep)
            return null;
        return ResponseRows.OfLockStep(request) is { Obstacle: null, Timing.IsLockStep: true }
            ? null
            : "The gains are for lock step, but held interventions cannot show that, and the log's single rounds do not fit it.";
    }

    // errorOf bounds the norm, over the holds, of an agent's distance from its best response.
    private static ResponseRows? Assemble(HoldFit[] fits, Func<HoldFit, double> errorOf, double[] target)
    {
        int n = fits.Length;
        double[] q = Array.ConvertAll(fits, fit => fit.Q);

        // The fit's error is this share of the true q, of which the fitted one is within the same share.
        double[] shares = Array.ConvertAll(fits, fit => errorOf(fit) * fit.Reach);
        if (!shares.All(share => share < 0.5))
            return null;
        var rows = new MatrixView([.. fits.SelectMany(fit => fit.Coupling)], n, n);
        double[] sizes = Vectors.SquaredColumnNorms(rows);
        var steady = new SteadyStateInput(
            Array.ConvertAll(fits, fit => Vectors.Dot(fit.Weights, [1, .. target])),
            Vectors.Of(n, agent => errorOf(fits[agent]) * fits[agent].TargetReach * Math.Abs(q[agent]) / (1 - shares[agent])));
        return new(
            CouplingSource.Holds, rows.T.Copy(), Vectors.Of(n, agent => shares[agent] * (1 + Math.Sqrt(sizes[agent]))),
            Vectors.Reciprocals(q), Vectors.Of(n, agent => shares[agent] / Math.Abs(q[agent])), steady);
    }
}
