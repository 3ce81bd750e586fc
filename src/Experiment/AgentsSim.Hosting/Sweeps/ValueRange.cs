namespace AgentsSim.Hosting.Sweeps;

/// <summary>A range among the values of <c>--vary</c>: FIRST:STEP:LAST, or FIRST:LAST in steps of 1, as in MATLAB.</summary>
internal static class ValueRange
{
    private const decimal Largest = 1e18m;

    /// <summary>The values of a range, or the text itself if it is none. Decimals keep 0.1 + 0.2 at 0.3.</summary>
    public static IEnumerable<string> Expand(string text, Func<string, InputException> refuse)
    {
        decimal?[] parts = Array.ConvertAll(text.Split(':'), NumberIn);
        if (parts.Length is not (2 or 3) || parts.Contains(null))
            return [text];
        decimal first = parts[0]!.Value;
        decimal last = parts[^1]!.Value;
        decimal step = parts.Length == 3 ? parts[1]!.Value : 1;

        // A range of one value is nearly always NumPy's order, with the step last.
        decimal span = last - first;
        if (step == 0 || Math.Sign(span) != Math.Sign(step) || Math.Abs(span) < Math.Abs(step))
            throw refuse($"the range {text} has fewer than two values. Write FIRST:STEP:LAST, such as 0:0.1:0.3.");
        if (Math.Abs(span) / SweepPlanner.MostCells >= Math.Abs(step))
            throw refuse($"the range {text} has more than {SweepPlanner.MostCells:N0} values. Take larger steps.");
        return Enumerable.Range(0, (int)(span / step) + 1).Select(index => Spelled(first + (index * step)));
    }

    private static decimal? NumberIn(string text)
    {
        bool isNumber = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number);
        return isNumber && Math.Abs(number) <= Largest ? number : null;
    }

    private static string Spelled(decimal value) =>
        value.ToString("0.############################", CultureInfo.InvariantCulture);
}
