namespace AgentsSim.Core.Tests;

public class DigitsTests
{
    [Theory]
    [InlineData(143.27, 14, "140")]
    [InlineData(143.27, 9.6, "143")]
    [InlineData(-2.4961, 0.031, "-2.50")]
    [InlineData(312.5, 8000, "300")]
    [InlineData(-1e-9, 0.1, "0.00")]
    [InlineData(1.23456789, 1e-12, "1.2346")]
    [InlineData(1.23456789, 0, "1.2346")]
    [InlineData(4.567e-12, 2e-13, "4.6e-12")]
    [InlineData(double.NaN, 1, "NaN")]
    public void An_estimate_ends_where_its_error_begins(double value, double error, string written) =>
        Assert.Equal(written, Digits.BorneBy(value, error, most: 5));
}
