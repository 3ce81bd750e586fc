using System.Globalization;

namespace AgentsSim.Design;

/// <summary>Numbers and lists of agents, as messages show them.</summary>
internal static class Wording
{
    private const int MostListed = 8;

    public static string Number(double value, int digits = 3) =>
        double.Parse(value.ToString("g" + digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("g8", CultureInfo.InvariantCulture);

    /// <summary>The least number of so many significant digits that is not below <paramref name="value"/>.</summary>
    public static double RoundUp(double value, int digits)
    {
        if (!double.IsNormal(value))
            return value;
        double step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits);
        return double.Parse(Number(Math.Ceiling(value / step) * step, digits), CultureInfo.InvariantCulture);
    }

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string List(IReadOnlyCollection<int> agents, Func<int, string> describe) =>
        string.Join(", ", agents.Take(MostListed).Select(describe)) +
        (agents.Count > MostListed ? $" and {agents.Count - MostListed} more" : "");
}
