namespace AgentsSim.Regulator.Recording;

/// <summary>The frames of one phase, thinned evenly whenever there come to be too many.</summary>
internal sealed class FrameTrack
{
    // An odd factor keeps both sides of the oscillation of period two that is common in these games.
    private const int Thinning = 3;

    private readonly int capacity;
    private readonly CrossSection section;
    private readonly Func<long, double[]> targetAt;
    private List<Frame> frames = [];
    private long steps;
    private long stride = 1;
    private double paid;
    private double paidSoFar;

    public FrameTrack(int capacity, CrossSection section, Func<long, double[]> targetAt, BinaryReader? state)
    {
        this.capacity = capacity;
        this.section = section;
        this.targetAt = targetAt;
        if (state is null)
            return;
        steps = state.ReadInt64();
        stride = state.ReadInt64();
        paid = state.ReadDouble();
        paidSoFar = state.ReadDouble();
        if (stride < 1)
            throw new InvalidDataException();
        frames = state.ReadList(() => new Frame(
            state.ReadInt64(), state.ReadInt32(), state.ReadDouble(), state.ReadDouble(),
            state.ReadValues<double>(), state.ReadValues<double>(), state.ReadOptionalValues()));
        Last = state.ReadRounds().SingleOrDefault();
    }

    public RoundRecord? Last { get; private set; }

    public void Add(RoundRecord round)
    {
        paid = 0;
        if (Last?.Interventions is { } offered && Last.Episode == round.Episode)
            paid = round.Paid ?? Paid(offered, round.Actions);
        paidSoFar += paid;
        Last = round;
        if (steps++ % stride != 0)
            return;
        frames.Add(FrameOf(round));
        if (frames.Count <= capacity)
            return;
        stride *= Thinning;
        frames.RemoveAll(frame => frame.Step % stride != 0);
    }

    /// <summary>Ends the phase, and lets go of its last round, which a checkpoint would carry for ever.</summary>
    public void Close()
    {
        frames = Frames();
        Last = null;
    }

    /// <summary>The frames kept, ending with the latest round.</summary>
    public List<Frame> Frames() => Last is null || frames[^1].Step == steps - 1 ? frames : [.. frames, FrameOf(Last)];

    public void Save(BinaryWriter state)
    {
        state.Write(steps);
        state.Write(stride);
        state.Write(paid);
        state.Write(paidSoFar);
        state.WriteList(frames, frame =>
        {
            state.Write(frame.Step);
            state.Write(frame.Episode);
            state.Write(frame.Paid);
            state.Write(frame.PaidSoFar);
            state.WriteValues(frame.Actions);
            state.WriteValues(frame.Gaps);
            state.WriteValues(frame.Interventions ?? []);
        });
        state.WriteRounds(Last is null ? [] : [Last]);
    }

    // Summed in the agents' order, so that every processor gives the same bits.
    private static double Paid(double[] offered, double[] actions)
    {
        double sum = 0;
        for (int agent = 0; agent < offered.Length; agent++)
            sum += offered[agent] * actions[agent];
        return sum;
    }

    private Frame FrameOf(RoundRecord latest)
    {
        CrossSection.RoundSections sections = section.OfRound(latest, targetAt(steps - 1));
        return new(steps - 1, latest.Episode, paid, paidSoFar, sections.Actions, sections.Gaps, sections.Interventions);
    }
}
