namespace AgentsSim.Analysis.Reports;

public enum Tone { Plain, Good, Warning, Bad }

/// <summary>A headline figure: what it is, its value, and a remark.</summary>
public sealed record Tile(string Label, string Value, string Remark = "", Tone Tone = Tone.Plain);

/// <summary>
/// An offline HTML page, built from top to bottom. Every string is text, never markup. Figures that follow one another,
/// and whatever is marked <c>half</c>, stand two in a row.
/// </summary>
public sealed class Page(string title, string? description = null)
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private readonly StringBuilder body = new();
    private readonly List<string> sections = [];
    private readonly List<Picture> pictures = [];

    public static string Style
    {
        get
        {
            using var css = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.css")!);
            return css.ReadToEnd();
        }
    }

    /// <summary>Starts a section, which the line of links at the top leads to.</summary>
    public Page Section(string heading)
    {
        sections.Add(heading);
        return Append($"""<h2 id="section-{sections.Count}">{Words.Html(heading)}</h2>""");
    }

    public Page Heading(string heading, bool half = false) => Append(Element("h3", heading), half);

    public Page Paragraph(string text) => Append(Element("p", text));

    /// <summary>A command, or other text to be copied.</summary>
    public Page Code(string text) => Append(Element("pre", text));

    /// <summary>A statement that must not be missed.</summary>
    public Page Notice(Tone tone, string lead, string text = "") =>
        Append($"""<p class="notice {Class(tone)}">{Element("strong", lead)} {Words.Html(text)}</p>""");

    public Page List(IEnumerable<string> items, bool half = false) =>
        Append($"<ul>{string.Concat(items.Select(item => Element("li", item)))}</ul>", half);

    public Page Tiles(params IEnumerable<Tile> tiles)
    {
        static string Html(Tile tile) =>
            $"""<div class="{Class(tile.Tone)}">""" +
            $"{Element("span", tile.Label)}{Element("b", tile.Value)}{Element("span", tile.Remark)}</div>";
        return Append($"""<div class="tiles">{string.Concat(tiles.Select(Html))}</div>""");
    }

    /// <summary>A table whose first <paramref name="textColumns"/> hold words; the others hold numbers, aligned right.</summary>
    public Page Table(
        IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows, int textColumns = 1, bool half = false)
    {
        string Row(string tag, IReadOnlyList<string> cells) => "<tr>" + string.Concat(cells.Select((cell, column) =>
            column < textColumns ? Element(tag, cell) : $"""<{tag} class="number">{Words.Html(cell)}</{tag}>""")) + "</tr>\n";
        string head = header.Count == 0 ? "" : $"<thead>{Row("th", header)}</thead>";
        string cells = string.Concat(rows.Select(row => Row("td", row)));
        return Append($"""<div class="table"><table>{head}<tbody>{cells}</tbody></table></div>""", half);
    }

    /// <summary>A picture with its caption. One that is <paramref name="wide"/> has a row to itself.</summary>
    public Page Figure(Picture picture, string caption, bool wide = false) =>
        Attach(picture)
            .Append($"""<figure id="{picture.Name}">{picture.Svg}{Element("figcaption", caption)}</figure>""", half: !wide);

    /// <summary>A picture that is saved with the others but not shown.</summary>
    public Page Attach(Picture picture)
    {
        pictures.Add(picture);
        return this;
    }

    public string ToHtml()
    {
        static string Link(string heading, int index) => $"""<a href="#section-{index + 1}">{Words.Html(heading)}</a>""";
        string links = sections.Count < 3 ? "" : $"<nav>{string.Concat(sections.Select(Link))}</nav>";
        string lead = description is null ? "" : Element("p", description);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            {Element("title", title)}
            <style>
            {Style}</style>
            </head>
            <body>
            <header><span class="product">AgentsSim</span>{Element("h1", title)}{lead}{links}</header>
            <main>
            {body}</main>
            </body>
            </html>

            """;
    }

    /// <summary>
    /// Writes the page, and each of its pictures as an SVG file in <paramref name="plotsFolder"/>. The page holds its own copy
    /// of each, so a user's file in a picture's place only earns a warning.
    /// </summary>
    public void Save(string path, string plotsFolder, Action<string>? warn = null)
    {
        OwnFiles.Track(Path.GetDirectoryName(Path.GetFullPath(path))!);
        AtomicFile.WriteText(path, ToHtml());
        HashSet<string> obstacles = [];
        foreach (Picture picture in pictures)
        {
            string file = Path.Combine(plotsFolder, picture.Name + ".svg");
            if (OwnFiles.Obstacle(file) is not { } obstacle)
                AtomicFile.WriteText(file, picture.Svg + "\n");
            else if (obstacles.Add(obstacle))
                warn?.Invoke($"{obstacle}, so no plot was saved in its place.");
        }
    }

    private static string Element(string tag, string text) => $"<{tag}>{Words.Html(text)}</{tag}>";

    private static string Class(Tone tone) =>
        tone switch { Tone.Good => "good", Tone.Warning => "warning", Tone.Bad => "bad", _ => "plain" };

    private Page Append(string html, bool half = false)
    {
        body.Append(half ? $"""<div class="half">{html}</div>""" : html).Append('\n');
        return this;
    }
}
