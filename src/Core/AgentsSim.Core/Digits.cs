namespace AgentsSim.Core;

/// <summary>
/// Estimates, to no more digits than their standard errors bear: down to the place of the error's first digit, or of its second
/// for a value too small to reach that place.
/// </summary>
public static class Digits
{
    // Beyond this many places to either side of the point, an exponent is easier to read.
    private const int MostPlaces = 8;

    /// <summary>With at most <paramref name="most"/> digits, however small the error is.</summary>
    public static string BorneBy(double value, double standardError, int most)
    {
        double rounded = Rounded(value, standardError, most);
        return LastPlace(value, standardError, most) is { } place and >= -MostPlaces and <= MostPlaces
            ? rounded.ToString("F" + Math.Max(0, -place), CultureInfo.InvariantCulture)
            : Wording.Number(rounded, most);
    }

    public static double Rounded(double value, double standardError, int most)
    {
        if (LastPlace(value, standardError, most) is not { } place)
            return value;
        double step = Math.Pow(10, place);

        // Adding 0 turns −0 into 0.
        return (Math.Round(value / step) * step) + 0.0;
    }

    public static string OfError(double standardError) => Wording.Number(standardError, 2);

    private static int? LastPlace(double value, double standardError, int most)
    {
        if (!double.IsNormal(value) || !double.IsNormal(standardError))
            return null;
        int borne = PlaceOf(standardError) - (PlaceOf(value) < PlaceOf(standardError) ? 1 : 0);
        return Math.Max(borne, PlaceOf(value) + 1 - most);
    }

    private static int PlaceOf(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}
