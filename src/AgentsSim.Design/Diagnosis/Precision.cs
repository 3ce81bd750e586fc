using System.Globalization;

namespace AgentsSim.Design.Diagnosis;

/// <summary>How finely some numbers were written down: to so many decimals, so many digits, or as 32-bit floats.</summary>
internal readonly record struct Precision(int Decimals, int Digits, bool IsSingle)
{
    // Enough numbers to show the last digit, however long the log.
    private const int Sample = 20_000;

    // More digits than this are all that a double has; a float, printed, has up to nine.
    private const int MostDigits = 13, FloatDigits = 7, PrintedFloatDigits = 9;
    private const double FloatUnit = 1.0 / (1 << 24);

    public string InWords =>
        IsSingle ? "single precision"
        : Digits <= Decimals + 1 && Digits >= 4 ? Wording.Count(Digits, "digit")
        : Decimals == 0 ? "whole numbers"
        : Wording.Count(Decimals, "decimal");

    /// <summary>Null if the numbers are not rounded.</summary>
    public static Precision? Of(IEnumerable<double[]> rounds)
    {
        double[] values = [.. rounds.SelectMany(round => round).Where(value => value != 0).Take(Sample)];
        (int decimals, int digits) = (0, 0);
        foreach (double value in values)
        {
            // Fifteen digits hide what arithmetic adds to a rounded number, as in 0.30000000000000004.
            string[] parts = Math.Abs(value).ToString("e14", CultureInfo.InvariantCulture).Split('e');
            int shown = parts[0].TrimEnd('0').Length - 1, exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
            (decimals, digits) = (Math.Max(decimals, shown - 1 - exponent), Math.Max(digits, shown));
            if (digits > MostDigits)
                return Array.TrueForAll(values, each => (float)each == each) ? new(int.MaxValue, int.MaxValue, true) : null;
        }
        return new(decimals, digits, IsSingle: false);
    }

    /// <summary>The most that rounding can have changed a number of up to this size.</summary>
    public double Error(double size)
    {
        if (IsSingle)
            return FloatUnit * size;
        double written = 0.5 * Math.Pow(10, Math.Max(-Decimals, Math.Floor(Math.Log10(size)) + 1 - Digits));
        return written + (Digits is >= FloatDigits and <= PrintedFloatDigits && Digits <= Decimals + 1 ? FloatUnit * size : 0);
    }
}
