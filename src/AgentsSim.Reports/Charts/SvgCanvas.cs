using System.Text;
using OxyPlot;

namespace AgentsSim.Reports;

/// <summary>Renders a plot to SVG that can stand beside others in one page, whatever script its labels are in.</summary>
internal sealed class SvgCanvas : SvgRenderContext
{
    private SvgCanvas(Stream stream, int width, int height, IRenderContext helvetica)
        : base(stream, width, height, isDocument: false, helvetica, OxyColors.Undefined, useVerticalTextAlignmentWorkaround: true)
    {
    }

    public static Picture Render(PlotModel model, string name, string title, int width, int height)
    {
        using var bytes = new MemoryStream();
#pragma warning disable CS0618 // The PDF context is used only for its table of letter widths, as the library's own exporter does.
        using (var canvas = new SvgCanvas(bytes, width, height, new PdfRenderContext(width, height, OxyColors.White)))
#pragma warning restore CS0618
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

    // The table of widths covers ASCII only, so other letters are measured as one of similar width.
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        char[] standIn = (text ?? "").ToCharArray();
        for (int i = 0; i < standIn.Length; i++)
            standIn[i] = standIn[i] switch { < '\u007f' => standIn[i], < '\u2e80' => 'S', _ => '@' };
        return base.MeasureText(new string(standIn), "Helvetica", fontSize, fontWeight);
    }
}
