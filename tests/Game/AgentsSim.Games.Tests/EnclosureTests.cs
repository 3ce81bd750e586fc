using System.Numerics;
using AgentsSim.Games.Formulas;
using AgentsSim.Games.Guarantees;
using AgentsSim.Games.Intervals;

namespace AgentsSim.Games.Tests;

/// <summary>Holds interval arithmetic against exact arithmetic, and against the formulas that the agents play.</summary>
[Trait("Speed", "Slow")]
public class EnclosureTests
{
    private static readonly string[] Operators = ["+", "-", "*", "/", "%", "^", "<", "<=", ">", ">=", "==", "!=", "and", "or"];
    private static readonly string[] Leaves = ["x", "s", "u", "x", "s", "u", "q", "w", "d", "0", "1", "2", "3", "0.5", "pi"];
    private static readonly Game Agent = new(Matrices.Of(1, []), Q: [1.3], W: [-0.7], D: [2], Start: [0]);

    public static TheoryData<string> EveryOperation =>
    [
        .. Functions.ByName.Keys.Select(name => Call(name, "(x + s)", "(u - s)", "(x * u)")),
        .. Operators.Select(sign => $"(x + s) {sign} (u - s)"),
        "-(x * s)", "x > 0 ? s : u", "max(x, s, u, 0)", "(x + u)^2", "(x + u)^3", "(x + u)^(-2)", "(x + u)^0.5", "2^(s * u)",
        "tanh(u + w*s) * x", "exp(u - 2*s) / (1 + x^2)",
    ];

    [Theory]
    [MemberData(nameof(EveryOperation))]
    public void Every_operation_bounds_its_sampled_values_and_slopes_and_mostly_finitely(string formula) =>
        Assert.InRange(CountFiniteBoxes(formula, new(1), boxes: 300), 20, 300);

    [Fact]
    public void So_does_a_random_formula()
    {
        var random = new Random(2);
        int finite = Enumerable.Range(0, 300).Sum(_ => CountFiniteBoxes(Draw(random, depth: 3), random, boxes: 30));
        Assert.InRange(finite, 3000, 9000);
    }

    [Fact]
    public void Arithmetic_rounds_outward_at_every_scale()
    {
        var random = new Random(3);
        double Number() =>
            Math.ScaleB(random.NextDouble() - 0.5, random.Next(3) == 0 ? random.Next(-1000, 500) : random.Next(60));
        BigInteger one = Exactly(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            double a = Number();
            double b = Math.Abs(Number());
            Interval sum = (Interval)a + b;
            Interval product = (Interval)a * b;
            Interval quotient = (Interval)a / b;
            Assert.InRange(Exactly(a) + Exactly(b), Exactly(sum.Low), Exactly(sum.High));
            Assert.InRange(Exactly(a) * Exactly(b), Exactly(product.Low) * one, Exactly(product.High) * one);
            if (double.IsFinite(quotient.Width))
                Assert.InRange(Exactly(a) * one, Exactly(quotient.Low) * Exactly(b), Exactly(quotient.High) * Exactly(b));
        }
    }

    [Theory]
    [InlineData("x + 0.5 * (d + u - 2*x)")]
    [InlineData("x + (d + u - q*x) / q")]
    public void A_slope_that_is_exactly_zero_stays_so(string formula) =>
        Assert.Equal(0, Over(formula, new(Interval.Whole, Interval.Whole, new(-1, 1))).X);

    [Fact]
    public void Saturation_has_a_bounded_slope_on_the_whole_line() =>
        Assert.Equal(new(-0.7, 0), Over("w * tanh(s)", new(0, Interval.Whole, 0)).S);

    [Theory]
    [InlineData("sqrt(s)")]
    [InlineData("log(s)")]
    [InlineData("1 / s")]
    [InlineData("tan(2 * s)")]
    [InlineData("asin(2 * s)")]
    [InlineData("0 * s^0.5")]
    [InlineData("max(1, sqrt(s)) > 0")]
    public void What_is_undefined_somewhere_has_no_bound(string formula) =>
        Assert.False(Over(formula, new(0, new(-1, 1), 0)).Value.IsDefined);

    private static Enclosure Over(string formula, SignalBox box) =>
        ResponseBounds.Of(new Formula(formula, [])).Over(Agent, 0, box);

    // In units of 2⁻¹⁰⁷⁴, of which every double is a whole number.
    private static BigInteger Exactly(double value)
    {
        int exponent = value == 0 ? 0 : Math.Max(-1074, Math.ILogB(value) - 52);
        return new BigInteger(Math.ScaleB(value, -exponent)) << (exponent + 1074);
    }

    private static string Call(string name, params string[] arguments) =>
        $"{name}({string.Join(", ", arguments.Take(Functions.ByName[name].Method.GetParameters().Length))})";

    private static string Draw(Random random, int depth)
    {
        string Part() => Draw(random, depth - 1);
        return (depth == 0 ? 0 : random.Next(10)) switch
        {
            0 => Leaves[random.Next(Leaves.Length)],
            < 5 => $"({Part()} {Operators[random.Next(4)]} {Part()})",
            5 => $"({Part()} {Operators[random.Next(Operators.Length)]} {Part()})",
            _ => Call(Functions.ByName.Keys.ElementAt(random.Next(Functions.ByName.Count)), Part(), Part(), Part()),
        };
    }

    private static int CountFiniteBoxes(string text, Random random, int boxes)
    {
        var formula = new Formula(text, []);
        ResponseBounds bounds = ResponseBounds.Of(formula);
        Interval Range()
        {
            double low = random.Next(4) == 0 ? random.Next(-2, 3) : (4 * random.NextDouble()) - 2;
            return new(low, low + Math.Pow(10, (3 * random.NextDouble()) - 2));
        }

        int finite = 0;
        for (int each = 0; each < boxes; each++)
        {
            var box = new SignalBox(Range(), Range(), Range());
            Enclosure bound = bounds.Over(Agent, 0, box);
            if (!bound.Value.IsDefined || bound.Value.Magnitude > 1e100)
                continue;
            finite += double.IsFinite(bound.X.Width + bound.S.Width + bound.U.Width) ? 1 : 0;
            for (int sample = 0; sample < 8; sample++)
                CheckSample(formula, box, bound, random);
        }
        return finite;
    }

    // A difference quotient is a mean of derivatives, so it lies within their bounds, also across a kink.
    private static void CheckSample(Formula formula, SignalBox box, Enclosure bound, Random random)
    {
        double In(Interval range) =>
            Math.Clamp(range.Low + (((1.2 * random.NextDouble()) - 0.1) * range.Width), range.Low, range.High);
        double At(double[] point) => formula.Next(Agent.PayoffOf(0), [], point[1], point[2], point[0]);
        void Check(double value, Interval range, double slack, string what)
        {
            if (!(value >= range.Low - slack && value <= range.High + slack))
                Assert.Fail($"{formula.Text} in {box}: {what} {value} is not in {range}");
        }

        double[] from = [In(box.X), In(box.S), In(box.U)];
        double rounding = 1e-11 * (1 + bound.Value.Magnitude);
        Check(At(from), bound.Value, rounding, "the value");
        Interval[] slopes = [bound.X, bound.S, bound.U];
        for (int side = 0; side < SignalBox.Sides; side++)
        {
            double[] to = [.. from];
            to[side] = In(box[side]);
            double distance = to[side] - from[side];
            if (distance != 0)
                Check((At(to) - At(from)) / distance, slopes[side], rounding / Math.Abs(distance), $"slope {side}");
        }

        // At any one point, the slope in s is the slope in u times the ratio.
        Interval Near(int side) => new Interval(from[side] - 1e-7, from[side] + 1e-7).Within(box[side]);
        Enclosure there = ResponseBounds.Of(formula).Over(Agent, 0, new(Near(0), Near(1), Near(2)));
        Interval ratio = there.S / there.U;
        if (bound.U.Low > 0 && ratio.IsDefined && !ratio.Within(bound.SPerU).IsDefined)
            Assert.Fail($"{formula.Text} in {box}: the ratio {ratio} is not in {bound.SPerU}");
    }
}
