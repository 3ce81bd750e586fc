namespace AgentsSim.Design.Methods;

/// <summary>Where feedback holds play in a probe that has no target yet: near where play has been, and off the bounds.</summary>
internal sealed class ProbeCentre(int agents, ActionBounds? bounds)
{
    // Of the room that the agents have on average.
    private const double LeastRoom = 0.25;

    private readonly double[] sum = new double[agents];
    private int rounds;

    public void Note(Transition round)
    {
        // The first response to a start far from rest overshoots, so the start counts too.
        if (rounds == 0)
            Add(round.Actions);
        Add(round.Next);
    }

    /// <summary>After at least one round.</summary>
    public double[] Find()
    {
        double[] mean = Vectors.Scaled(sum, 1.0 / rounds);
        if (bounds is null)
            return mean;
        double usual = Vectors.Of(agents, n => bounds.Room(n, mean[n])).Where(double.IsFinite).DefaultIfEmpty().Average();
        return Vectors.Of(agents, n =>
        {
            double room = LeastRoom * Math.Min(usual > 0 ? usual : 1, bounds.Max[n] - bounds.Min[n]);
            return Math.Clamp(mean[n], bounds.Min[n] + room, bounds.Max[n] - room);
        });
    }

    private void Add(double[] actions)
    {
        Spans.Add(sum, 1, actions);
        rounds++;
    }
}
