namespace AgentsSim.Regulator.Policies;

/// <summary>
/// What the regulator makes of a round that its model did not predict: what it says, and what it still claims. Pure.
/// </summary>
internal sealed class Noticing(ModelMonitor monitor, RegulatorBrief brief, RandomKey key)
{
    private const int MostFindings = 1000;

    // In exact play any wiggle tells a shift from a change of slope, so it may be too small to matter.
    private const double ShareOfProbe = 0.01;

    private const string Advice = "The regulator steered on by a refuted model. With regulator.adapt: true it probes again.";

    private readonly RegulatorSettings settings = brief.Settings;

    /// <summary><paramref name="state"/> gives the controller's, before it has seen the actions.</summary>
    public SteeringNotes TakeIn(SteeringNotes notes, double[] actions, Func<double[]> state)
    {
        (int round, MonitorNotes before) = (notes.Round, notes.Monitor!);
        MonitorNotes tested = monitor.Test(before, round, actions);
        notes = notes with { Monitor = tested };
        if (tested.Departures != before.Departures)
        {
            notes = Reported(notes, continues: ModelMonitor.MisfitsSince(before, round - monitor.Window).Length > 0);
            return ModelMonitor.Refutes(tested) ? Withdrawn(notes) : Rechecked(notes, actions, state);
        }

        // The wiggle has moved play since the region was checked, and has now left the controller's memory.
        bool wiggled = settings.Adapt && round == tested.MeasuredAt + monitor.Window + monitor.Prediction.Depth;
        return wiggled && notes.Standing.Doubt is null ? Rechecked(notes, actions, state) : notes;
    }

    /// <summary>
    /// At rest, a cut link looks just like a shift in d. So a regulator that may adapt wiggles its interventions after a misfit.
    /// </summary>
    public double[] Wiggled(SteeringNotes notes, double[] issued)
    {
        if (!settings.Adapt || !(notes.Round < notes.Monitor!.MeasuredAt + monitor.Window))
            return issued;
        double width = (settings.Probe.High - settings.Probe.Low) * (settings.Design.NoiseBound > 0 ? 1 : ShareOfProbe);
        double[] wanted = [.. issued.Select((u, agent) => u + (width * (key.Unit(agent, notes.Round) - 0.5)))];
        return Saturation.Of(wanted, settings.GoalAt(notes.Round).Budget);
    }

    public SteeringNotes Remember(SteeringNotes notes, double[] actions, double[] issued) =>
        notes with { Monitor = monitor.Remember(notes.Monitor!, actions, issued) };

    // Misfits in close succession are one finding. When there are too many, the newest replaces the one before it.
    private SteeringNotes Reported(SteeringNotes notes, bool continues)
    {
        int first = continues ? notes.Findings[^1].Round : notes.Round;
        int[] agents = ModelMonitor.MisfitsSince(notes.Monitor!, first);
        IReadOnlyList<string> names = brief.NamesOrIds();
        string[] named = [.. agents.Take(ModelFinding.MostNamed).Select(agent => names[agent])];
        var finding = new ModelFinding(first, named, agents.Length, ModelMonitor.Refutes(notes.Monitor!));
        bool replaces = continues || notes.Findings.Count >= MostFindings;
        return notes with { Findings = [.. notes.Findings.SkipLast(replaces ? 1 : 0), finding] };
    }

    private SteeringNotes Withdrawn(SteeringNotes notes) => notes with
    {
        IsRefuted = true,
        Monitor = null,
        Standing =
            notes.Standing with { Doubt = notes.Findings[^1].Words, Shift = null, Remark = settings.Adapt ? null : Advice },
    };

    private SteeringNotes Rechecked(SteeringNotes notes, double[] actions, Func<double[]> state)
    {
        double[] shift = monitor.Shift(notes.Monitor!);
        Standing standing = notes.Standing with
        {
            Shift = notes.DesignShift is { } allowed ? [.. allowed.Zip(shift, (earlier, since) => earlier + since)] : shift,
        };
        if (standing.KeptGains || (settings.GoalAt(notes.Round).Budget is null && settings.Design.Bounds is null))
            return notes with { Standing = standing };
        string? doubt = monitor.Prediction.WhyNotCoveredAfter(shift, actions, state());
        return notes with { Standing = standing with { Doubt = doubt, Since = notes.Round } };
    }
}
