namespace AgentsSim.Regulator.Prices;

/// <summary>How messages and reports speak of caps.</summary>
public static class CapWords
{
    private const int Digits = 8;

    internal static string Diverged(double error) => double.IsNaN(error)
        ? "An action was not finite, or so large that a total could overflow,"
        : $"The error of the caps was {error:G3}";

    /// <summary>Such as "at most 40".</summary>
    public static string Limits(Cap cap) => Limits(cap.Min, cap.Max);

    public static string Limits(CapSummary cap) => Limits(cap.Min ?? double.NegativeInfinity, cap.Max ?? double.PositiveInfinity);

    public static string Outcome(CapSummary cap) => cap switch
    {
        { Total: null } => "unknown",
        { Met: true } => "met",
        { AtLimit: true } => "broken, price at its limit",
        _ => "broken",
    };

    private static string Limits(double min, double max)
    {
        if (min == max)
            return $"exactly {Wording.Number(max, Digits)}";
        return (double.IsFinite(min), double.IsFinite(max)) switch
        {
            (true, true) => $"from {Wording.Number(min, Digits)} to {Wording.Number(max, Digits)}",
            (true, false) => $"at least {Wording.Number(min, Digits)}",
            (false, true) => $"at most {Wording.Number(max, Digits)}",
            _ => "unlimited",
        };
    }
}
