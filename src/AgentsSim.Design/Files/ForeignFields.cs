namespace AgentsSim.Design.Files;

/// <summary>
/// Finds claims in a design's file that belong to another kind of certificate, and that its own would never check.
/// </summary>
internal static class ForeignFields
{
    public static string[] In(StoredDesign stored)
    {
        Dictionary<string, object?> fields = stored.Clamped ? OfDenseGains(stored) : OfDiagonalGains(stored);
        if (stored.MeanSquare)
            fields["multiplier"] = stored.Multiplier;
        if (stored.Budget is null)
            fields["rho"] = stored.Rho;
        return [.. fields.Where(field => field.Value is not null).Select(field => field.Key)];
    }

    private static Dictionary<string, object?> OfDenseGains(StoredDesign stored) => new()
    {
        ["X"] = stored.X,
        ["Z"] = stored.Z,
        ["S"] = stored.S,
        ["eta"] = stored.Eta,
        ["rho"] = stored.Rho,
        ["multiplier"] = stored.Multiplier,
        ["z_star"] = stored.ZStar,
        ["start_value"] = stored.StartValue,
        ["mean_square"] = stored.MeanSquare ? true : null,
    };

    private static Dictionary<string, object?> OfDiagonalGains(StoredDesign stored) => new()
    {
        ["evidence"] = stored.Evidence,
        ["kappa"] = stored.Kappa,
        ["weights"] = stored.Weights,
        ["ratios"] = stored.Ratios,
        ["noise_level"] = stored.NoiseLevel,
        ["timing_bounds"] = stored.MeanSquare ? null : stored.TimingBounds,
    };
}
