using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Regulator.Recording;

/// <summary>Gathers the <see cref="RunDigest"/> as rounds pass.</summary>
public sealed class DigestWriter : IRoundWriter
{
    // A chart is no wider than this in pixels. The probe is only glanced at.
    private const int SteerFrames = 1000;
    private const int ProbeFrames = 300;

    // A hundred rounds of a thousand agents, the largest game that has a Lyapunov function to follow.
    private const int OpeningNumbers = 100_000;

    private readonly string path;
    private readonly IReadOnlyList<string> names;
    private readonly double[] target;
    private readonly CrossSection section;
    private readonly FrameTrack probe;
    private readonly Func<long, double[]> steeringTarget;
    private readonly List<double[]> opening;
    private FrameTrack steer;
    private IReadOnlyList<ChosenTarget> chosen = [];

    // The last round holds the last interventions, unless it ended an episode.
    private double[]? earlierInterventions;

    public DigestWriter(
        string path, IReadOnlyList<string> names, double[] target, BinaryReader? state, IReadOnlyList<Goal>? goals = null)
    {
        (this.path, this.names, this.target) = (path, names, target);
        section = new(names.Count);
        probe = new(ProbeFrames, section, _ => target, state);
        steeringTarget = step => chosen.At(step)?.Target ?? goals?.LastUpTo(step, goal => goal.Round)?.Target ?? target;
        steer = new(SteerFrames, section, steeringTarget, state);
        opening = [.. state?.ReadRows() ?? []];
        earlierInterventions = state?.ReadOptionalValues();
    }

    private RoundRecord? Last => steer.Last ?? probe.Last;

    public void Write(RoundRecord round)
    {
        chosen = round.Chosen;

        // Of a served run's episodes it keeps the last that had rounds, as the summary does.
        if (steer.Last?.Episode < round.Episode)
        {
            if (round.Interventions is null)
                return;
            steer = new(SteerFrames, section, steeringTarget, state: null);
            opening.Clear();
        }
        earlierInterventions = round.Interventions is null ? Last?.Interventions ?? earlierInterventions : null;
        if (round.Phase == Phase.Probe)
        {
            probe.Add(round);
            return;
        }
        probe.Close();
        steer.Add(round);
        if (opening.Count < Math.Min(SteerFrames, OpeningNumbers / names.Count))
            opening.Add(round.Actions);
    }

    public void Save(BinaryWriter state)
    {
        probe.Save(state);
        steer.Save(state);
        state.WriteRows(opening);
        state.WriteValues(earlierInterventions ?? []);
    }

    public RunDigest Digest() => new()
    {
        Agents = names.Count,
        SampledAgents = section.Sampled,
        SampledNames = Array.ConvertAll(section.Sampled, agent => names[agent]),
        Target = section.OfTargets(chosen is [var first, ..] ? first.Target : target),
        Probe = probe.Frames(),
        Steer = steer.Frames(),
        Opening = opening,
        LastActions = Last?.Actions,
        LastInterventions = Last?.Interventions ?? earlierInterventions,
    };

    public void Complete() => JsonFile.Write(path, Digest());

    public void Dispose()
    {
    }
}
