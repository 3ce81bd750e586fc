using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>Draws a value per agent over the rounds: a line for each of a few agents, or bands and samples for many.</summary>
internal static class SectionMarks
{
    private const int SamplesAmongMany = 5;

    public static bool ShowsEveryone(this RunDigest digest) => digest.SampledAgents.Length == digest.Agents;

    /// <summary>
    /// The samples that get a line, as positions among the digest's sampled
    /// agents. A line's color is its place here.
    /// </summary>
    public static int[] Lines(this RunDigest digest)
    {
        int[] lines = new int[digest.ShowsEveryone() ? digest.Agents : SamplesAmongMany];
        for (int k = 0; k < lines.Length; k++)
            lines[k] = k * digest.SampledAgents.Length / lines.Length;
        return lines;
    }

    public static Chart OverRounds(string name, string title, string phase, Scale y) =>
        new(name, title, new(phase + " round") { Whole = true, Min = 0 }, y);

    public static Chart Agents(this Chart chart, RunDigest digest, IReadOnlyList<Frame> frames, Func<Frame, double[]?> section)
    {
        double At(Frame frame, int index) => section(frame)?[index] ?? double.NaN;
        if (!digest.ShowsEveryone())
        {
            foreach (IGrouping<int, Frame> episode in frames.GroupBy(frame => frame.Episode))
            {
                void Band(string label, int low, int high, double opacity) => chart.Band(
                    episode.Key == frames[0].Episode ? label : null,
                    episode.Select(frame => ((double)frame.Step, At(frame, low), At(frame, high))), Palette.Muted, opacity);
                Band("all agents", CrossSection.Least, CrossSection.Greatest, 0.14);
                Band("middle 80%", CrossSection.Low, CrossSection.High, 0.26);
            }
        }
        int[] lines = digest.Lines();
        for (int k = 0; k < lines.Length; k++)
        {
            int index = CrossSection.FirstSample + lines[k];
            List<DataPoint> path = Path(frames, frame => At(frame, index));
            string label = Label(digest.SampledNames[lines[k]]);
            if (frames.Count == 1)
                chart.Points(label, path, Palette.Series(k));
            else
                chart.Line(label, path, Palette.Series(k), width: frames.Count > 60 ? 1.2 : 1.8);
        }
        return chart;
    }

    /// <summary>A value over the rounds, with a gap between two episodes.</summary>
    public static List<DataPoint> Path(IReadOnlyList<Frame> frames, Func<Frame, double> value)
    {
        List<DataPoint> path = [];
        for (int k = 0; k < frames.Count; k++)
        {
            if (k > 0 && frames[k].Episode != frames[k - 1].Episode)
                path.Add(DataPoint.Undefined);
            path.Add(new(frames[k].Step, value(frames[k])));
        }
        return path;
    }

    /// <summary>
    /// The error over the rounds. A logarithmic axis has no zero, so that is drawn as the least error above it.
    /// </summary>
    public static List<DataPoint> Errors(IReadOnlyList<Frame> frames)
    {
        double least = frames.Min(frame => frame.Error > 0 ? frame.Error : (double?)null) ?? 0;
        return Path(frames, frame => frame.Error == 0 ? least : frame.Error);
    }

    /// <summary>A level that holds from round 0 to <paramref name="lastRound"/>.</summary>
    public static Chart Level(
        this Chart chart, string? label, double value, long lastRound, OxyColor color, LineStyle style = LineStyle.Dash) =>
        chart.Line(label, [new(0, value), new(Math.Max(1, lastRound), value)], color, style, width: 1.1);

    /// <summary>A bare number would not read as a name in a legend.</summary>
    public static string Label(string name) => long.TryParse(name, out _) ? "agent " + name : name;

    /// <summary>The sentence that explains the marks, if they need one.</summary>
    public static string Key(RunDigest digest, IReadOnlyList<Frame> frames) =>
        (digest.ShowsEveryone() ? "" : $" Bands cover all {Words.Count(digest.Agents)} agents, and lines a sample.") +
        (frames is [_, { Step: > 1 and var stride }, ..] ? $" One round in {Words.Count(stride)} is drawn." : "");
}
