using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The pictures of a certificate: the Lyapunov value, the region with the path in it, and the poles.</summary>
internal static class CertificateCharts
{
    // A path that spans less than this share of the region's picture gets one of its own.
    private const double SmallShare = 0.25;

    public static void AddLyapunov(Page page, ControllerDesign design, CertifiedPath path)
    {
        Chart chart = SectionMarks.OverRounds("lyapunov", "The Lyapunov value", "steering", new("V") { Log = true })
            .Line("V", path.Values.Select((value, k) => new DataPoint(k, value)), Palette.Blue);
        if (path.Promised)
        {
            double floor = path.Values.Min(value => value > 0 ? value : double.MaxValue);
            chart.Line(
                "certified decay",
                path.Values.Select((_, k) => new DataPoint(k, path.Values[0] * Math.Pow(path.Decay, 2 * k)))
                    .Where(point => point.Y >= floor),
                Palette.Red, LineStyle.Dash, width: 1.4);
        }
        if (design is not { Budget: null, Bounds: null })
            chart.Level("edge of the region", 1, path.Values.Length - 1, Palette.Green, LineStyle.Dot);
        string promise = path.Promised
            ? "The certificate promises that it shrinks at least by λ² in every round."
            : "Nothing is promised about it in this run.";
        page.Figure(chart.Draw(), "V = δᵀX⁻¹δ measures how far the actions and the controller are from rest. " + promise);
    }

    public static void AddRegion(Page page, SavedRun run, ControllerDesign design, CertifiedPath path)
    {
        // The plane is that of the two agents who start furthest out; a lone agent's is its action and its summed error.
        Matrix<double> x = design.X!;
        int[] states = design.Target.Length == 1 ? [0, 1] : [.. Enumerable.Range(0, design.Target.Length)
            .OrderByDescending(agent => Math.Abs(path.Actions[0][agent] - design.Target[agent]) / Math.Sqrt(x[agent, agent]))
            .Take(2).Order()];
        DataPoint Project(double[] actions, double[] sums) =>
            new(actions[states[0]], design.Target.Length == 1 ? sums[0] : actions[states[1]]);
        string Axis(int state) =>
            state < design.Target.Length
                ? "action of " + SectionMarks.Label(Words.Short(run.Names[state], 30))
                : "summed error z";
        DataPoint rest = Project(design.Target, design.ZStar!), start = Project(path.Actions[0], path.Sums[0]);
        DataPoint[] Level(double value) =>
            Ellipse(rest, value * x[states[0], states[0]], value * x[states[0], states[1]], value * x[states[1], states[1]]);

        Picture WithPath(Chart chart) => chart
            .Line("path", path.Actions.Select((actions, k) => Project(actions, path.Sums[k])), Palette.Blue)
            .Points("start", [start], Palette.Blue, size: 4.5)
            .Points("target", [rest], Palette.Red, MarkerType.Diamond, size: 4)
            .Draw();
        Chart Plane(string name, string title) => new(name, title, Axis(states[0]), Axis(states[1]));

        bool bounded = design is not { Budget: null, Bounds: null };
        string region = run.Summary?.Certified == true ? "The certified region" : "The design’s region";
        Chart whole = Plane("region", bounded ? region : "The start’s level set");
        if (bounded)
            whole.Region("V ≤ 1", Level(1), Palette.Green.Faded(0.2)).Line(null, Level(1), Palette.Green, width: 1.2);
        page.Figure(
            WithPath(whole.Line("V of the start", Level(path.Values[0]), Palette.Muted, LineStyle.Dash, width: 1.1)),
            $"A projection of {Words.Count(x.RowCount)} dimensions on two. " + (bounded
                ? $"The start has V = {Words.Number(path.Values[0], 3)}. " +
                  "A state can lie inside this shadow of the region and still outside the region."
                : "Without a budget the design needs no region." +
                    (path.Promised ? " The path cannot leave the dashed ellipse." : "")));

        double reach = Math.Sqrt(Math.Max(bounded ? 1 : 0, path.Values[0]) * x[states[0], states[0]]);
        if (path.Actions.Max(actions => Math.Abs(actions[states[0]] - rest.X)) < SmallShare * reach)
            page.Figure(WithPath(Plane("path", "The path to the target")), "The same plane, close up.");
    }

    public static void AddPoles(Page page, ControllerDesign design, Poles poles)
    {
        static DataPoint[] Circle(double radius) => Ellipse(new(0, 0), radius * radius, 0, radius * radius);
        static DataPoint[] Points(Complex[] values) => Array.ConvertAll(values, pole => new DataPoint(pole.Real, pole.Imaginary));
        static string Radius(Complex[] values) => Words.Number(values.Max(pole => pole.Magnitude), 3);
        double size = poles.Closed.Length > 60 ? 2.5 : 4.5;
        Chart chart = new Chart("poles", "Poles", "real part", "imaginary part") { EqualScales = true }
            .Line("unit circle", Circle(1), Palette.Muted, width: 1);
        if (design.Certified)
            chart.Line($"λ = {Words.Number(design.Decay)}", Circle(design.Decay), Palette.Red, LineStyle.Dash, width: 1.2);
        chart.Points("open loop", Points(poles.Open), Palette.Orange, MarkerType.Cross, size)
            .Points("closed loop", Points(poles.Closed), Palette.Blue, size: size, hollow: true);
        page.Figure(chart.Draw(),
            "Of the game and timing that the log shows. " +
            $"The largest has modulus {Radius(poles.Open)} without the " +
            $"controller and {Radius(poles.Closed)} with it. Outside the unit circle, play is unstable.");
    }

    // The curve δᵀS⁻¹δ = 1 for S = [xx xy; xy yy]: a circle, mapped by the Cholesky factor of S.
    private static DataPoint[] Ellipse(DataPoint center, double xx, double xy, double yy)
    {
        const int Sides = 120;
        double across = Math.Sqrt(xx), shear = xy / across, up = Math.Sqrt(Math.Max(0, yy - (shear * shear)));
        var points = new DataPoint[Sides + 1];
        for (int k = 0; k <= Sides; k++)
        {
            (double sin, double cos) = Math.SinCos(Math.Tau * k / Sides);
            points[k] = new(center.X + (across * cos), center.Y + (shear * cos) + (up * sin));
        }
        return points;
    }
}
