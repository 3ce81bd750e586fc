using System.Collections.Immutable;

namespace AgentsSim.Regulator.Policies;

/// <summary>
/// Tests the model against every round. An agent whose d has shifted stays at one offset from its prediction, whatever it and
/// its neighbors are offered. One whose q, w or links have changed does not, and that refutes the model. Pure.
/// </summary>
internal sealed class ModelMonitor(Prediction prediction, DesignOptions options)
{
    // Two shocks may follow each other at once; a third offset in as many rounds is no shock.
    private const int StrikesToRefute = 3;

    public Prediction Prediction => prediction;

    /// <summary>A change of q, w or a link shows within this many rounds, if all actions keep moving.</summary>
    public int Window => StrikesToRefute + prediction.Depth;

    public static bool Refutes(MonitorNotes notes) => notes.Departures.Values.Any(each => each.Strikes >= StrikesToRefute);

    /// <summary>The agents that have failed to fit in this round or later, ascending.</summary>
    public static int[] MisfitsSince(MonitorNotes notes, int round) =>
        [.. notes.Departures.Where(each => each.Value.Round >= round).Select(each => each.Key).Order()];

    public MonitorNotes Test(MonitorNotes notes, int round, double[] actions)
    {
        if (!CanTest(notes))
            return notes;
        (double[] predicted, double[] tolerances) = prediction.After(notes.Actions, notes.Interventions);
        for (int agent = 0; agent < actions.Length; agent++)
        {
            Departure last = notes.Departures.GetValueOrDefault(agent) ?? new(round, 0, 0, 0);
            double offset = actions[agent] - predicted[agent], gap = offset - last.Offset;
            bool atLeast = actions[agent] <= options.Bounds?.Min[agent];
            bool atMost = actions[agent] >= options.Bounds?.Max[agent];
            bool wasCutOff = (atLeast && gap > 0) || (atMost && gap < 0);
            if (wasCutOff || !double.IsFinite(gap) || !(Math.Abs(gap) > tolerances[agent] + last.Error))
                continue;

            // A bound hides how far off a response was.
            Departure now = atLeast || atMost
                ? last with { Round = round, Strikes = 0 }
                : new(round, offset, tolerances[agent], round - last.Round <= Window ? last.Strikes + 1 : 1);
            notes = notes with
            {
                Departures = notes.Departures.SetItem(agent, now),
                MeasuredAt = atLeast || atMost ? notes.MeasuredAt : round,
            };
        }
        return options.NoiseBound > 0 ? WithScatter(notes, round, actions, predicted) : notes;
    }

    /// <summary>Whether an agent has left the model, and stands at a bound that still hides by how much.</summary>
    public bool HasUnmeasured(MonitorNotes notes, double[] actions) =>
        notes.Departures.Any(each => each.Value.Strikes == 0 && IsAtBound(each.Key, actions));

    /// <summary>The notes for a new design from the same probe, which allows for the offsets measured so far.</summary>
    public static MonitorNotes Absorbed(MonitorNotes notes) => notes with
    {
        Departures = notes.Departures.ToImmutableDictionary(each => each.Key, each => each.Value with { Offset = 0, Error = 0 }),
        Scatter = notes.Scatter is { } scatter ? ScatterTest.Restarted(scatter) : null,
    };

    /// <summary>How far <see cref="Shift"/> can be off, given the actions just tested. Null if none could be tested.</summary>
    public double[]? ShiftErrors(MonitorNotes notes, double[] actions) =>
        CanTest(notes) ? prediction.ShiftErrors(Shift(notes), notes.Actions, notes.Interventions, actions) : null;

    public MonitorNotes Remember(MonitorNotes notes, double[] actions, double[] issued) => notes with
    {
        Actions = [actions, .. notes.Actions.Take(prediction.Depth - 1)],
        Interventions = [issued, .. notes.Interventions.Take(prediction.Depth - 1)],
        Rounds = notes.Rounds + 1,
    };

    /// <summary>The shift in each agent's d that would explain its offset.</summary>
    public double[] Shift(MonitorNotes notes) =>
        [.. prediction.Slopes.Select((slope, agent) => notes.Departures.GetValueOrDefault(agent)?.Offset / slope ?? 0)];

    // Under delays, an episode's first rounds still answer what came before it.
    private bool CanTest(MonitorNotes notes) =>
        notes.Rounds >= prediction.Depth + (2 * options.MaxDelay) && notes.Actions.Length >= prediction.Depth;

    private bool IsAtBound(int agent, double[] actions) =>
        actions[agent] <= options.Bounds?.Min[agent] || actions[agent] >= options.Bounds?.Max[agent];

    private MonitorNotes WithScatter(MonitorNotes notes, int round, double[] actions, double[] predicted)
    {
        if (prediction.ScatterAfter(notes.Actions[0], notes.Interventions[0], Shift(notes)) is not { } allowed)
            return notes;
        double[] offsets = new double[actions.Length];
        for (int agent = 0; agent < actions.Length; agent++)
            offsets[agent] = IsAtBound(agent, actions) ? double.NaN : actions[agent] - predicted[agent];
        int[] shifted = MisfitsSince(notes, round);
        return notes with { Scatter = ScatterTest.After(notes.Scatter, round, offsets, allowed, shifted) };
    }
}
