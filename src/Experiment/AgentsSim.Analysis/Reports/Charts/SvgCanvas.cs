using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>Renders a plot to SVG that can stand beside others in one page, whatever script its labels are in.</summary>
internal sealed class SvgCanvas : SvgRenderContext
{
#pragma warning disable CS0618 // The base class insists on a text measurer, and this is the only one. It is never asked.
    private SvgCanvas(Stream stream, int width, int height)
        : base(
            stream, width, height, isDocument: false, new PdfRenderContext(width, height, OxyColors.White), OxyColors.Undefined,
            useVerticalTextAlignmentWorkaround: true)
#pragma warning restore CS0618
    {
    }

    public static Picture Render(PlotModel model, string name, string title, int width, int height)
    {
        using var bytes = new MemoryStream();
        using (var canvas = new SvgCanvas(bytes, width, height))
        {
            ((IPlotModel)model).Update(updateData: true);
            ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, width, height));
            // The library would draw the failure as text in the picture.
            if (model.GetLastPlotException() is { } failure)
                throw new InvalidOperationException($"The chart '{name}' could not be drawn: {failure.Message}", failure);
            canvas.Complete();
            canvas.Flush();
        }
        string svg = Encoding.UTF8.GetString(bytes.ToArray());
        int start = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        // Ids are global to a page, and every plot numbers its own from 1.
        string elements = svg[start..svg.LastIndexOf("</svg>", StringComparison.Ordinal)]
            .Replace("<clipPath id=\"clipPath", $"<clipPath id=\"{name}-clip", StringComparison.Ordinal)
            .Replace("<g clip-path=\"url(#clipPath", $"<g clip-path=\"url(#{name}-clip", StringComparison.Ordinal);
        return Picture.Of(name, title, width, height, elements);
    }

    /// <summary>A short line of text that the library does not read as its markup for sub- and superscripts.</summary>
    public static string Literal(string text, int longest) => Words.Short(text, longest)
        .Replace("_{", "_\u200b{", StringComparison.Ordinal)
        .Replace("^{", "^\u200b{", StringComparison.Ordinal);

    // The library's own measure falls well short of what browsers draw, and knows ASCII only.
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        double ems = 0;
        foreach (char letter in text ?? "")
            ems += WidthInEms(letter);
        return ems == 0 ? OxySize.Empty : new(ems * fontSize * (fontWeight >= FontWeights.Bold ? 1.1 : 1), 0.85 * fontSize);
    }

    // Helvetica's widths in a few classes, rounded up so that nothing is clipped.
    private static double WidthInEms(char letter) => letter switch
    {
        ' ' or '.' or ',' or ':' or '|' or 'f' or 'i' or 'j' or 'l' or 't' or 'I' => 0.28,
        '(' or ')' or '-' or 'r' => 0.34,
        'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.9,
        >= '0' and <= '9' or >= 'a' and <= 'z' or '−' => 0.57,
        '…' or >= '\u2e80' => 1,
        _ => 0.73,
    };
}
