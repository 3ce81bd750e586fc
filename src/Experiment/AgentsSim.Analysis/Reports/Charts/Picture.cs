namespace AgentsSim.Analysis.Reports;

/// <summary>A finished drawing, which a page shows and also saves as <c>Name.svg</c>.</summary>
public sealed record Picture(string Name, string Svg)
{
    /// <summary>These fonts share their letter widths, so text fits whichever is installed.</summary>
    public const string Fonts = "Helvetica, Arial, Liberation Sans, sans-serif";

    public const int Width = 600;
    public const int Height = 380;

    /// <summary>Wraps SVG elements in a document with a white ground, which scales to fit and reads out its title.</summary>
    public static Picture Of(string name, string title, int width, int height, string elements) => new(
        name,
        $"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" """ +
        $"""role="img" aria-label="{Words.Html(title)}" font-family="{Fonts}">""" +
        $"""<rect width="{width}" height="{height}" fill="#fff"/>{elements}</svg>""");

    /// <summary>Two pictures of the usual size as one.</summary>
    public static Picture SideBySide(string name, string title, Picture left, Picture right) =>
        Of(name, title, 2 * Width, Height, $"""{left.Svg}<g transform="translate({Width})">{right.Svg}</g>""");
}
