using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>Keeps a frame of every round of steering: how many of them a picture will show is not yet known.</summary>
internal sealed class SteeringFrames(RegulatorBrief brief) : IRunWatcher
{
    private const int MostKept = 50_000;

    // A chart is no wider than this in pixels.
    private const int MostDrawn = 1000;

    private readonly CrossSection section = new(brief.Settings.Target.Length);
    private readonly List<Frame> frames = [];

    /// <summary>The first rounds, thinned by an odd stride, which keeps both sides of an oscillation of period two.</summary>
    public static RunDigest UpTo(RunDigest digest, double lastStep)
    {
        Frame[] shown = [.. digest.Steer.TakeWhile(frame => frame.Step <= lastStep)];
        int stride = ((shown.Length + MostDrawn - 1) / MostDrawn) | 1;
        return digest with { Steer = [.. shown.Where(frame => frame.Step % stride == 0)] };
    }

    public Task Show(RoundRecord round, double[] observed)
    {
        if (round.Phase == Phase.Steer && frames.Count < MostKept)
        {
            frames.Add(new(
                frames.Count, round.Episode, Paid: 0, PaidSoFar: 0, section.Of(round.Actions),
                section.Of(round.Actions, round.Chosen.At(frames.Count)?.Target ?? brief.Settings.GoalAt(frames.Count).Target),
                round.Interventions is { } issued ? section.Of(issued) : null)
            {
                Caps = round.Caps,
            });
        }
        return Task.CompletedTask;
    }

    public RunDigest Digest() => new()
    {
        Agents = brief.Settings.Target.Length,
        SampledAgents = section.Sampled,
        SampledNames = Array.ConvertAll(section.Sampled, agent => brief.NamesOrIds()[agent]),
        Target = section.OfTargets(brief.Settings.Target),
        Probe = [],
        Steer = frames,
        Opening = [],
    };
}
