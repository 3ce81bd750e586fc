using OxyPlot;
using OxyPlot.Annotations;

namespace AgentsSim.Analysis.Reports;

// Marks that span the whole height, and so leave the axes as they are.
internal sealed partial class Chart
{
    /// <summary>A vertical rule, with a label near its top.</summary>
    public Chart Rule(double at, string text)
    {
        model.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            X = x.Place(at),
            Color = Palette.Muted,
            LineStyle = LineStyle.Solid,
            StrokeThickness = 1,
            Layer = AnnotationLayer.BelowSeries,
            Text = SvgCanvas.Literal(text, longest: 16),
            TextColor = Palette.Ink,
            FontSize = 12,
            TextOrientation = AnnotationTextOrientation.Horizontal,
            TextHorizontalAlignment = HorizontalAlignment.Right,
            TextVerticalAlignment = VerticalAlignment.Top,
            TextMargin = 2,
            TextLinePosition = 0.93,
            TextPadding = 4,
        });
        return this;
    }

    /// <summary>Shades the whole height between two values of x.</summary>
    public Chart Stretch(double from, double to, OxyColor fill)
    {
        model.Annotations.Add(new RectangleAnnotation
        {
            MinimumX = x.Place(from),
            MaximumX = x.Place(to),
            Fill = fill,
            Layer = AnnotationLayer.BelowSeries,
        });
        return this;
    }
}
