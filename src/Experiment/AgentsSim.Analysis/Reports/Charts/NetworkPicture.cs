using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>How one agent is drawn: its color, its size from 0 to 1, and a figure to follow its name.</summary>
internal sealed record AgentMark(OxyColor Color, double Size, string Note);

/// <summary>Draws a network: an arrow from m to n for P[n,m], wider with its weight, and red if that is negative.</summary>
internal static class NetworkPicture
{
    public const int MostLinks = 1000;

    private const int MostNamed = 40;
    private const int TitleHeight = 34;
    private const int Margin = 32;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>Two networks on the same agents can be compared when they are given one <paramref name="layout"/>.</summary>
    /// <remarks>With <paramref name="markOf"/>, color is for the agents alone.</remarks>
    public static Picture Draw(
        string name, string title, Network network, NetworkLayout? layout = null, Func<int, AgentMark>? markOf = null)
    {
        layout ??= NetworkLayout.Of(network);
        int shown = layout.Agents.Length;
        double radius = Math.Clamp(28 / Math.Sqrt(shown), 3.5, 11);
        double halfWidth = shown > MostNamed ? 260 : 190, halfHeight = ((Picture.Height - TitleHeight) / 2.0) - Margin;
        ScreenPoint Center(int k) => new(
            (Picture.Width / 2.0) + (layout.Places[k].X * halfWidth),
            ((Picture.Height + TitleHeight) / 2.0) - (layout.Places[k].Y * halfHeight));

        var svg = new StringBuilder();
        Text(svg, title, new(Picture.Width / 2.0, 20), size: 16, weight: "bold");
        List<Link> links = layout.Links(network, MostLinks);
        double heaviest = 0;
        links.ForEach(link => heaviest = Math.Max(heaviest, Math.Abs(link.Weight)));
        foreach (Link link in links)
        {
            double width = 0.5 + (0.2 * radius * Math.Abs(link.Weight) / heaviest);
            OxyColor color = link.Weight < 0 && markOf is null ? Palette.Red : Palette.Muted;
            Arrow(svg, Center(link.From), Center(link.To), radius, width, color);
        }
        for (int k = 0; k < shown; k++)
        {
            ScreenPoint at = Center(k);
            string agent = network.Names[layout.Agents[k]];
            AgentMark? mark = markOf?.Invoke(layout.Agents[k]);
            OxyColor color = mark?.Color ?? (network.Agents <= CrossSection.MostSampled ? Palette.Series(k) : Palette.Blue);
            double dot = mark is null ? radius : radius * (0.35 + (0.85 * mark.Size));
            string note = mark is null ? "" : $": {mark.Note}";
            svg.Append(Invariant, $"""<circle cx="{at.X:F1}" cy="{at.Y:F1}" r="{dot:F1}" fill="{color.Css()}" """);
            svg.Append(Invariant, $"""stroke="#fff"><title>{Words.Html(Words.Short(agent, 80) + note)}</title></circle>""");
            double baseline = layout.Places[k].Y < 0 ? at.Y + radius + 15 : at.Y - radius - 6;
            if (shown <= MostNamed)
                Text(svg, Words.Short(agent, 20) + (shown > 15 ? "" : note), new(at.X, baseline), size: shown > 15 ? 10 : 13);
        }
        return Picture.Of(name, title, Picture.Width, Picture.Height, svg.ToString());
    }

    private static void Text(StringBuilder svg, string text, ScreenPoint at, int size, string weight = "normal") => svg
        .Append(Invariant, $"""<text x="{at.X:F1}" y="{at.Y:F1}" text-anchor="middle" font-size="{size}" """)
        .Append(Invariant, $"""font-weight="{weight}" fill="{Palette.Ink.Css()}">{Words.Html(text)}</text>""");

    // Each arrow keeps to its own side of the line between two agents, so that the two directions stay apart.
    private static void Arrow(StringBuilder svg, ScreenPoint from, ScreenPoint to, double radius, double width, OxyColor color)
    {
        ScreenVector along = to - from;
        along.Normalize();
        var aside = new ScreenVector(-along.Y, along.X);
        double head = 0.9 * radius;
        ScreenPoint tail = from + (aside * (0.35 * radius)), tip = to + (aside * (0.35 * radius)) - (along * (radius + 1));
        ScreenPoint neck = tip - (along * head), one = neck + (aside * (0.4 * head)), other = neck - (aside * (0.4 * head));
        svg.Append(Invariant, $"""<g opacity="{0.25 + (0.05 * radius):F2}">""");
        svg.Append(Invariant, $"""<path d="M{tail.X:F1} {tail.Y:F1}L{neck.X:F1} {neck.Y:F1}" """);
        svg.Append(Invariant, $"""stroke="{color.Css()}" stroke-width="{width:F1}"/><path fill="{color.Css()}" """);
        svg.Append(Invariant, $"""d="M{tip.X:F1} {tip.Y:F1}L{one.X:F1} {one.Y:F1}L{other.X:F1} {other.Y:F1}Z"/></g>""");
    }
}
