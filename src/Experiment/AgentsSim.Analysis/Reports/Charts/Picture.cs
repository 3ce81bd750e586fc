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

    /// <summary>Pictures of the usual size as one, two to a row.</summary>
    public static Picture Grid(string name, string title, params Picture[] parts) => Of(
        name, title, 2 * Width, (parts.Length + 1) / 2 * Height,
        string.Concat(parts.Select((part, k) =>
            $"""<g transform="translate({k % 2 * Width} {k / 2 * Height})">{part.Svg}</g>""")));
}
