using System.Xml.Linq;
using AgentsSim.Analysis.Reports;
using CsCheck;
using OxyPlot;

namespace AgentsSim.Analysis.Tests.Reports;

public sealed class ChartTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(-2.49249, "−2.492")]
    [InlineData(5.2, "5.2")]
    [InlineData(1234567.8, "1,234,568")]
    [InlineData(0.00012344, "0.0001234")]
    [InlineData(3.2e-7, "3.2e−7")]
    [InlineData(1e15, "1e15")]
    [InlineData(double.NegativeInfinity, "−∞")]
    public void Numbers_are_short(double value, string expected) => Assert.Equal(expected, Words.Number(value));

    [Fact]
    public void Any_values_give_a_picture_with_finite_coordinates()
    {
        double[] edges = [0, 1, 1 + 1e-15, 1e-320, 1e149, 1e300, double.NaN, double.PositiveInfinity];
        Gen<double> value = Gen.OneOf(Gen.Double, Gen.Double[-5, 5], Gen.Int[0, edges.Length - 1].Select(k => edges[k]));
        Gen<DataPoint[]> path = Gen.Select(value, value, (x, y) => new DataPoint(x, y)).Array[0, 4];
        Gen.Select(path, Gen.Bool, Gen.Bool).SampleSeeded((points, log, whole) =>
        {
            string svg = new Chart("c", "Title", new("x") { Whole = whole }, new("y") { Log = log })
                .Line("line", points, Palette.Blue).Points("points", points, Palette.Red)
                .Band("band", points.Select(point => (point.X, point.Y, 2 * point.Y)), Palette.Blue).Draw().Svg;
            Assert.Contains("Title", XElement.Parse(svg).Value);
            Assert.DoesNotMatch("NaN|Infinity|∞", svg);
            Assert.InRange(svg.Length, 1, 40_000);
        }, count: 300);
    }

    [Theory]
    [InlineData("<script>&\"'", "<script>&\"'")]
    [InlineData("x_{1}^{2}", "x_{1}^{2}")]
    [InlineData("Société 東京", "Société 東京")]
    [InlineData("a\u001b[2J\nb", "a\\u001b[2J b")]
    public void A_label_stays_text(string label, string shown)
    {
        string svg = new Chart("c", "Title", "x", "y").Line(label, [new(0, 0), new(1, 1)], Palette.Blue).Draw().Svg;
        Assert.Contains(shown,
            XElement.Parse(svg).Descendants().Select(element => element.Value.Replace("\u200b", "", StringComparison.Ordinal)));
    }
}
