using AgentsSim.Games.Formulas;

namespace AgentsSim.Games.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData("s + 10*u + 100*x", 321)]
    [InlineData("(D + u + w*s) / Q", 3.25)]
    [InlineData("1/2 + 7/2*c", 25)]
    [InlineData("2000000000 * 4 + 5 % 3", 8000000002)]
    [InlineData("-x^2 + 2*u**3", 7)]
    [InlineData("2^3^2 * 2^(-1)", 256)]
    [InlineData("max(s, u, x) + MIN(s, -u) + clamp(c, 0, 5)", 6)]
    [InlineData("if(x > u && s >= 1, 1, 2) + (x < u or s != 1 ? 10 : 20) + (s == 1)", 22)]
    [InlineData("log(exp(2)) +\n cos(pi) + sign(-c) + tanh(0)", 0)]
    [InlineData("if(s > 0, 1, sqrt(-1))", 1)]
    [InlineData("sqrt(-s) > 0 ? 1 : 2", double.NaN)]
    [InlineData("-7 % 4", -3)]
    [InlineData("round(2.5) + 10*round(3.5)", 42)]
    [InlineData("if(0 < x and x < 3, 100, 0) + if(0 < u && u < 3, 10, 0)", 10)]
    [InlineData("(0 < x) < 3", 1)]
    [InlineData("if(s = 1, 5, 6) + (u = 2) + if(abs(x) = 4 or s <> 1, 10, 20)", 26)]
    [InlineData("s > 0 or s < 0 and u < 0", 1)]
    [InlineData("s < 0 and u < 0 or s > 0", 1)]
    [InlineData("s > 0 || s < 0 && u < 0", 1)]
    [InlineData("s > 0 ? 1 : u > 5 ? 2 : 3", 1)]
    [InlineData("s > 0 ? (u > 5 ? 1 : 2) : 3", 2)]
    [InlineData("12/u/x - s - s + 010 + 1.e1 + 1E+1", 30)]
    [InlineData("1/0", double.PositiveInfinity)]
    public void A_formula_means_what_it_does_on_paper(string text, double expected) =>
        Assert.Equal(expected, ValueOf(text), 1e-12);

    [Theory]
    [InlineData("d + * u", 5)]
    [InlineData("d + ", 5)]
    [InlineData("", 1)]
    [InlineData("x^2 + s^2 + 2u", 14)]
    [InlineData("(d + tanh(s) / q", 1)]
    [InlineData("d + u) / q", 6)]
    [InlineData("tanh(s) + tan", 11)]
    [InlineData("d + sigmoid(s)", 5)]
    [InlineData("d + tanh(s, u)", 5)]
    [InlineData("max(s, u) * (0,5)", 15)]
    [InlineData("x^-1", 3)]
    [InlineData("d + u x", 7)]
    [InlineData("s & u", 3)]
    [InlineData("d + 'text'", 5)]
    [InlineData("x.GetType()", 2)]
    [InlineData("System.Math.Abs(x)", 7)]
    public void A_mistake_names_its_column(string text, int column) =>
        Assert.Contains($"column {column}:", Refusal(text), StringComparison.Ordinal);

    [Theory]
    [InlineData("u + if(0 < x < 3, 100, 0)", "column 14: comparisons cannot be chained")]
    [InlineData("s == u == x", "column 8: comparisons cannot be chained")]
    [InlineData("3 >= abs(x - 1) + 1 > 0 ? 1 : 0", "column 21: comparisons cannot be chained")]
    [InlineData("x = (d + u + w*s)/q", "column 3: a formula gives the next action by itself")]
    [InlineData("s > 0 ? u > 5 ? 1 : 2 : 3", "a choice within a choice")]
    [InlineData("x_next = d + u", "'=' assigns nothing")]
    [InlineData("x(k+1) = d + u", "'=' assigns nothing")]
    [InlineData("x += d - x", "'=' assigns nothing")]
    [InlineData("=(d + u)/q", "'=' assigns nothing")]
    [InlineData("x = s > 0 ? d : u", "'=' assigns nothing")]
    [InlineData("if(s > 0, x = d, x = u)", "column 13: a formula gives")]
    public void What_reads_otherwise_on_paper_is_refused(string text, string cause) =>
        Assert.Contains(cause, Refusal(text), StringComparison.Ordinal);

    [Theory]
    [InlineData("true_cost")]
    [InlineData("false_alarm")]
    [InlineData("notice")]
    [InlineData("order")]
    [InlineData("android")]
    [InlineData("income")]
    [InlineData("likelihood")]
    [InlineData("xor")]
    [InlineData("null")]
    [InlineData("e1")]
    public void A_parameter_may_start_with_a_keyword(string name)
    {
        var formula = new Formula($"{name} + 2*{name} - (s and {name})", [name]);
        Assert.Equal(20, formula.Next(new(Q: 4, W: 5, D: 6), [7], 1, 2, 3));
    }

    [Fact]
    public void Size_and_depth_are_limited_and_harmless_up_to_the_limits()
    {
        static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

        Assert.Contains("at most 2000", Refusal(Times("(", 1_000_000)), StringComparison.Ordinal);
        Assert.Contains("nested", Refusal(Times("(", 900) + "x" + Times(")", 900)), StringComparison.Ordinal);
        Assert.Contains("nested", Refusal(Times("s?s:", 400) + "x"), StringComparison.Ordinal);
        Assert.Contains("signs", Refusal(Times("-", 1900) + "x"), StringComparison.Ordinal);
        Assert.Equal(1000, ValueOf(Times("s+", 999) + "s"));
        Assert.Equal(1, ValueOf(Times("s^", 999) + "s"));
        Assert.Equal(1, ValueOf(Times("(", 40) + "s" + Times("<=s)", 40)));
        Assert.Equal(3, ValueOf(Times("abs(", 40) + "x" + Times(")", 40)));
    }

    [Fact]
    public void Random_text_is_a_formula_or_a_mistake_and_nothing_else()
    {
        string[] pieces = [.. "s u c 1 .5 1e9 0x 0b ( ) + - * / ^ % , < = ! ? : && and min( if( . _".Split(' '), " "];
        var random = new Random(1);
        int compiled = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(1, 7)));
            Exception error = Record.Exception(() => ValueOf(text));
            Assert.True(error is null or FormulaException, $"{text}: {error}");
            compiled += error is null ? 1 : 0;
        }
        Assert.InRange(compiled, 50, 2000);
    }

    [Theory]
    [InlineData("x + exp(c)*(d + u + w*s - q*x)/q^2", true)]
    [InlineData("d + u*s", false)]
    [InlineData("d + u/x", false)]
    [InlineData("max(0, d + u)", false)]
    public void Affine_formulas_are_known_by_their_form(string text, bool isAffine) =>
        Assert.Equal(isAffine, new Formula(text, ["c"]).IsAffine);

    private static double ValueOf(string text) => new Formula(text, ["c"]).Next(new(Q: 4, W: 5, D: 6), [7], 1, 2, 3);

    private static string Refusal(string text) => Assert.Throws<FormulaException>(() => ValueOf(text)).Message;
}
