using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The colors of every picture. The first series colors stay apart under common color blindness.</summary>
internal static class Palette
{
    public static readonly OxyColor Ink = Rgb(0x1f2733);
    public static readonly OxyColor Muted = Rgb(0x6b7582);
    public static readonly OxyColor Grid = Rgb(0xe7eaee);
    public static readonly OxyColor Blue = Rgb(0x0072b2);
    public static readonly OxyColor Orange = Rgb(0xe69f00);
    public static readonly OxyColor Green = Rgb(0x009e73);
    public static readonly OxyColor Red = Rgb(0xd55e00);

    private static readonly OxyColor[] SeriesColors =
        [Blue, Orange, Green, Red, Rgb(0xcc79a7), Rgb(0x56b4e9), Rgb(0x5e3c99), Rgb(0x999933), Rgb(0x882255), Rgb(0x555555)];

    public static OxyColor Series(int index) => SeriesColors[index % SeriesColors.Length];

    /// <summary>From pale at 0 to deep blue at 1.</summary>
    public static OxyColor Shade(double share) => OxyColor.Interpolate(Rgb(0xf3f1e7), Rgb(0x08508c), Math.Clamp(share, 0, 1));

    public static OxyColor Faded(this OxyColor color, double opacity) => OxyColor.FromAColor((byte)(255 * opacity), color);

    public static string Css(this OxyColor color) => $"#{color.R:x2}{color.G:x2}{color.B:x2}";

    private static OxyColor Rgb(uint rgb) => OxyColor.FromUInt32(0xff000000 | rgb);
}
