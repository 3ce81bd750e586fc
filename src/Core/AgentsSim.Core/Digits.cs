namespace AgentsSim.Core;

/// <summary>Estimates, written to no more digits than their standard errors bear.</summary>
public static class Digits
{
    /// <summary>
    /// Rounds to the place of the error's first digit, or of its second for a value too small to reach that place, and to at
    /// most <paramref name="most"/> digits.
    /// </summary>
    public static string BorneBy(double value, double standardError, int most)
    {
        if (!double.IsNormal(value) || !double.IsNormal(standardError))
            return Wording.Number(value, most);
        int borne = PlaceOf(standardError) - (PlaceOf(value) < PlaceOf(standardError) ? 1 : 0);
        int place = Math.Max(borne, PlaceOf(value) + 1 - most);
        double step = Math.Pow(10, place);

        // Adding 0 turns −0 into 0.
        double rounded = (Math.Round(value / step) * step) + 0.0;
        return place is >= -8 and <= 8
            ? rounded.ToString("F" + Math.Max(0, -place), CultureInfo.InvariantCulture)
            : Wording.Number(rounded, most);
    }

    public static string OfError(double standardError) => Wording.Number(standardError, 2);

    private static int PlaceOf(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}
