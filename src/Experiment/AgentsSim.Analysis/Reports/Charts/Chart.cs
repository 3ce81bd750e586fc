using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace AgentsSim.Analysis.Reports;

/// <summary>
/// A chart in the product's style. Marks are drawn in the order given, those with a label enter the legend, and values that
/// cannot be shown (NaN, infinite, not positive on a logarithmic axis) leave a gap. Text is never read as markup.
/// </summary>
/// <param name="name">Lower-case letters, digits and hyphens, unique in its page: it names the saved file.</param>
/// <param name="title">The heading inside the picture.</param>
/// <param name="x">The horizontal axis, or just its title.</param>
/// <param name="y">The vertical axis, or just its title.</param>
internal sealed partial class Chart(string name, string title, Scale x, Scale y)
{
    private readonly PlotModel model = new()
    {
        Title = SvgCanvas.Literal(title, longest: 70),
        TitleFontSize = 16,
        TitlePadding = 7,
        TitleColor = Palette.Ink,
        ClipTitle = false,
        DefaultFont = Picture.Fonts,
        DefaultFontSize = 14,
        TextColor = Palette.Ink,
        PlotAreaBorderThickness = new(0),
        Padding = new(10, 5, 18, 6),
    };

    private double left = double.PositiveInfinity, right = double.NegativeInfinity;
    private double bottom = double.PositiveInfinity, top = double.NegativeInfinity;

    public int Width { get; init; } = Picture.Width;
    public int Height { get; init; } = Picture.Height;

    /// <summary>A unit is as long on both axes, so that a circle is round.</summary>
    public bool EqualScales { get; init; }

    public Chart Line(
        string? label, IEnumerable<DataPoint> points, OxyColor color, LineStyle style = LineStyle.Solid, double width = 1.8) =>
        Add(label, points, new()
        {
            Color = color,
            LineStyle = style,
            Dashes = style switch { LineStyle.Dash => [5, 3.5], LineStyle.Dot => [1.5, 2.5], _ => null },
            StrokeThickness = width,
            LineJoin = LineJoin.Round,
        });

    /// <summary>Marks points. A circle is filled unless <paramref name="hollow"/>.</summary>
    public Chart Points(
        string? label, IEnumerable<DataPoint> points, OxyColor color,
        MarkerType shape = MarkerType.Circle, double size = 3.5, bool hollow = false)
    {
        bool stroked = hollow || shape is MarkerType.Cross or MarkerType.Plus or MarkerType.Star;
        return Add(label, points, new()
        {
            LineStyle = LineStyle.None,
            Color = OxyColors.Transparent,
            MarkerType = shape,
            MarkerSize = size,
            MarkerFill = stroked ? OxyColors.Transparent : color,
            MarkerStroke = stroked ? color : OxyColors.Undefined,
            MarkerStrokeThickness = 1.5,
        });
    }

    /// <summary>Shades from a low to a high value at each x, as for a confidence band.</summary>
    public Chart Band(
        string? label, IEnumerable<(double X, double Low, double High)> spans, OxyColor color, double opacity = 0.18)
    {
        (List<DataPoint> outline, List<DataPoint> back) = ([], []);
        foreach ((double at, double low, double high) in spans)
        {
            if (double.IsNaN(x.Place(at) + y.Place(low) + y.Place(high)))
                continue;
            outline.Add(new(at, low));
            back.Add(new(at, high));
        }
        back.Reverse();
        return Region(label, [.. outline, .. back], color.Faded(opacity));
    }

    /// <summary>Fills a polygon, beneath all lines and points.</summary>
    public Chart Region(string? label, IEnumerable<DataPoint> outline, OxyColor fill)
    {
        var polygon = new PolygonAnnotation { Fill = fill, StrokeThickness = 0, Layer = AnnotationLayer.BelowSeries };
        polygon.Points.AddRange(Placed(outline).FindAll(point => point.IsDefined()));
        if (polygon.Points.Count > 2)
            model.Annotations.Add(polygon);
        return label is null ? this : Points(label, [], fill, MarkerType.Square, size: 6);
    }

    /// <summary>Draws a bar from zero for each point, on a linear vertical axis.</summary>
    public Chart Bars(string? label, IEnumerable<DataPoint> tops, OxyColor color, double width = 0.7)
    {
        foreach (DataPoint end in tops)
            Region(null, Box(end.X, width, 0, end.Y), color);
        return Region(label, [], color);
    }

    /// <summary>One cell of a heat map on two axes of categories, shaded by a share from 0 to 1, or blank for NaN.</summary>
    public Chart Cell(int column, int row, double share, string text = "") => double.IsNaN(share)
        ? this
        : Region(null, Box(column, 0.97, row - 0.48, row + 0.48), Palette.Shade(share))
            .Text(text, new(column, row), share > 0.55 ? OxyColors.White : Palette.Ink);

    /// <summary>Writes text at a point: centered on it, or above or below it.</summary>
    public Chart Text(string text, DataPoint at, OxyColor color, VerticalAlignment anchor = VerticalAlignment.Middle)
    {
        if (text != "" && Placed([at])[0] is var place && place.IsDefined())
        {
            model.Annotations.Add(new TextAnnotation
            {
                Text = SvgCanvas.Literal(text, longest: 60),
                TextPosition = place,
                TextColor = color,
                TextVerticalAlignment = anchor,
                StrokeThickness = 0,
                ClipByXAxis = false,
                ClipByYAxis = false,
            });
        }
        return this;
    }

    /// <summary>Finishes the chart. Call it once.</summary>
    public Picture Draw()
    {
        model.PlotType = EqualScales ? PlotType.Cartesian : PlotType.XY;
        // The library evens the scales by widening an axis, too late for the ticks to follow.
        double spare = EqualScales ? Math.Max(0, (((top - bottom) * Width / Height) - (right - left)) / 2) : 0;
        model.Axes.Add(x.ToAxis(AxisPosition.Bottom, left - spare, right + spare, ticks: Width / 85));
        model.Axes.Add(y.ToAxis(AxisPosition.Left, bottom, top, ticks: Height / 62));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 16,
            LegendLineSpacing = 7,
            LegendSymbolLength = 20,
            LegendMargin = 6,
            LegendPadding = 6,
            LegendFontSize = 13,
        });
        return SvgCanvas.Render(model, name, title, Width, Height);
    }

    private static DataPoint[] Box(double center, double width, double from, double to) =>
        [new(center - (width / 2), from), new(center + (width / 2), from), new(center + (width / 2), to),
         new(center - (width / 2), to)];

    private Chart Add(string? label, IEnumerable<DataPoint> points, LineSeries series)
    {
        series.Title = label is null ? null : SvgCanvas.Literal(label, longest: 40);
        series.EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy;
        series.MinimumSegmentLength = 0.5;
        series.Points.AddRange(Placed(points));
        model.Series.Add(series);
        return this;
    }

    // Also widens the chart's extent to hold the points.
    private List<DataPoint> Placed(IEnumerable<DataPoint> points)
    {
        List<DataPoint> places = [];
        foreach (DataPoint point in points)
        {
            var place = new DataPoint(x.Place(point.X), y.Place(point.Y));
            places.Add(place);
            if (!place.IsDefined())
                continue;
            (left, right) = (Math.Min(left, place.X), Math.Max(right, place.X));
            (bottom, top) = (Math.Min(bottom, place.Y), Math.Max(top, place.Y));
        }
        return places;
    }
}
