using OxyPlot;
using OxyPlot.Axes;

namespace AgentsSim.Analysis.Reports;

/// <summary>An axis of a chart. Without Min and Max it fits what is drawn.</summary>
internal sealed record Scale(string Title)
{
    // Beyond this, the drawing library's arithmetic on a range overflows.
    private const double Largest = 1e150;

    /// <summary>A logarithmic axis leaves out values that are not positive.</summary>
    public bool Log { get; init; }

    /// <summary>Ticks fall on whole numbers only.</summary>
    public bool Whole { get; init; }

    public double? Min { get; init; }
    public double? Max { get; init; }

    /// <summary>Makes the axis one of categories, which stand at 0, 1, 2, …</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    public static implicit operator Scale(string title) => new(title);

    /// <summary>Where a value lies along the axis, or NaN if it cannot be shown.</summary>
    public double Place(double value) => (Log ? Math.Log10(value) : value) is >= -Largest and <= Largest and var place
        ? place
        : double.NaN;

    /// <summary>
    /// The axis for places from <paramref name="least"/> to
    /// <paramref name="greatest"/>, with about so many ticks.
    /// </summary>
    public LinearAxis ToAxis(AxisPosition position, double least, double greatest, int ticks)
    {
        (double from, double to) = Span(least, greatest, padded: position == AxisPosition.Left || !Whole);
        double step = Labels is null ? RoundStep((to - from) / ticks) : Math.Ceiling(Labels.Count / (2.0 * ticks));
        step = Log || Whole || Labels is not null ? Math.Max(1, Math.Ceiling(step)) : step;
        return new()
        {
            Position = position,
            Title = Title == "" ? null : SvgCanvas.Literal(Title, longest: 80),
            Minimum = from,
            Maximum = to,
            MajorStep = step,
            MinorStep = step,
            LabelFormatter = place => Tick(place, step),
            TickStyle = TickStyle.None,
            MajorGridlineStyle = Labels is null ? LineStyle.Solid : LineStyle.None,
            MajorGridlineColor = Palette.Grid,
            AxislineStyle = LineStyle.Solid,
            AxislineColor = Palette.Muted,
            TextColor = Palette.Muted,
            TitleColor = Palette.Ink,
            AxisTitleDistance = 12,
            AxisTickToLabelDistance = 6,
            ClipTitle = false,
        };
    }

    private (double From, double To) Span(double least, double greatest, bool padded)
    {
        if (Labels is not null)
            return (-0.5, Math.Max(1, Labels.Count) - 0.5);
        (double from, double to) = (Min is { } min ? Place(min) : least, Max is { } max ? Place(max) : greatest);
        if (!double.IsFinite(from) || !double.IsFinite(to))
            (from, to) = double.IsFinite(from) ? (from, from) : double.IsFinite(to) ? (to, to) : (0, 1);
        double size = Math.Max(Math.Abs(from), Math.Abs(to));
        if (to - from <= 1e-9 * size || size < 1 / Largest)
        {
            double room = Log || size < 1 / Largest ? 1 : Math.Max(Whole ? 1 : 0, 0.1 * size);
            return (Min is null ? from - room : from, from + room);
        }
        // A logarithmic axis is labeled at whole decades, so a short one is widened to hold two of them.
        if (Log && Math.Floor(to) - Math.Ceiling(from) < 1)
            (from, to) = (Math.Floor(from), Math.Ceiling(to));
        double pad = padded ? 0.04 * (to - from) : 0;
        return (Min is null ? from - pad : from, Max is null ? to + pad : to);
    }

    private static double RoundStep(double rough)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return unit * (rough / unit) switch { < 1.5 => 1, < 3.2 => 2, < 7.2 => 5, _ => 10 };
    }

    private string Tick(double place, double step)
    {
        if (Labels is not null)
            return Labels.ElementAtOrDefault((int)Math.Round(place)) is { } label ? SvgCanvas.Literal(label, longest: 24) : "";
        if (Log)
            return Math.Abs(place) < 0.5 ? "1" : "10^{" + Words.Number(Math.Round(place)) + "}";
        return Words.Number(Math.Round(place / step) * step, digits: 11);
    }
}
