using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The bounds of the actions, in a chart of actions and in its caption.</summary>
internal static class BoundMarks
{
    // A bound this many times the largest action would flatten the lines if the chart held it.
    private const double FarBound = 3;

    public static Chart Bounds(this Chart chart, ActionBounds? bounds, RunDigest digest, IReadOnlyList<Frame> frames)
    {
        if (bounds is null)
            return chart;
        double reach = FarBound * frames.Max(frame => CrossSection.Largest(frame.Actions));
        string? label = "bounds";
        foreach (double[] side in (double[][])[bounds.Min, bounds.Max])
        {
            int[] lines = IsUniform(side) ? [0] : digest.Lines();
            foreach ((int k, int line) in lines.Index())
            {
                double bound = side[digest.SampledAgents[line]];
                if (!(Math.Abs(bound) <= reach) || double.IsInfinity(bound))
                    continue;
                chart.Level(label, bound, frames[^1].Step, IsUniform(side) ? Palette.Ink : Palette.Series(k), LineStyle.Dot);
                label = null;
            }
        }
        return chart;
    }

    public static string Key(ActionBounds? bounds)
    {
        if (bounds is null)
            return "";
        if (!IsUniform(bounds.Min) || !IsUniform(bounds.Max))
            return " Each agent has its own bounds, dotted where they are near.";
        (string min, string max) = (Words.Number(bounds.Min[0]), Words.Number(bounds.Max[0]));
        return double.IsInfinity(bounds.Max[0]) ? $" No action can fall below {min}."
            : double.IsInfinity(bounds.Min[0]) ? $" No action can exceed {max}."
            : $" Actions are bounded by {min} and {max}.";
    }

    private static bool IsUniform(double[] side) => !side.AsSpan().ContainsAnyExcept(side[0]);
}
