using AgentsSim.Core.Numerics.Kernels;

namespace AgentsSim.Regulator.Policies;

/// <summary>
/// What the regulator makes of a round that its model did not predict: what it says, and what it still claims. Pure.
/// </summary>
internal sealed class ChangeDetector(ModelMonitor monitor, RegulatorBrief brief, RandomKey key)
{
    private const int MostFindings = 1000;

    // In exact play any dither tells a shift from a change of slope, so it may be too small to matter.
    private const double ShareOfProbe = 0.01;

    private const double OrdinaryShare = 1e-6;

    private readonly RegulatorSettings settings = brief.Settings;

    /// <summary><paramref name="state"/> gives the controller's, before it has seen the actions.</summary>
    public SteeringNotes TakeIn(SteeringNotes notes, double[] actions, Func<double[]> state)
    {
        int round = notes.Round;
        MonitorNotes before = notes.Monitor!;
        MonitorNotes tested = monitor.Test(before, round, actions);
        notes = notes with { Monitor = tested };
        if (tested.Departures != before.Departures)
        {
            notes = Reported(notes, continues: ModelMonitor.MisfitsSince(before, round - monitor.Window).Length > 0);
            return ModelMonitor.Refutes(tested) ? Withdrawn(notes) : Rechecked(notes, actions, state);
        }

        if (tested.Scatter is { } scatter && ScatterTest.Refuting(scatter) is [_, ..] scattered)
            return Withdrawn(ReportedScatter(notes, scatter, scattered));

        // The dither has moved play since the region was checked, and has now left the controller's memory.
        bool hasDithered = settings.Adapt && HasStoodItsTest(notes);
        return hasDithered && notes.Claim.Doubt is null ? Rechecked(notes, actions, state) : notes;
    }

    /// <summary>
    /// At rest, a cut link looks just like a shift in d. So a regulator that may adapt dithers its interventions after a misfit.
    /// </summary>
    public double[] Dithered(SteeringNotes notes, double[] issued)
    {
        if (!settings.Adapt || !(notes.Round < notes.Monitor!.MeasuredAt + monitor.Window))
            return issued;
        double width = (settings.Probe.High - settings.Probe.Low) * (settings.Design.NoiseBound > 0 ? 1 : ShareOfProbe);
        double[] wanted = [.. issued.Select((u, agent) => u + (width * (key.Unit(agent, notes.Round) - 0.5)))];
        return Saturation.Of(wanted, settings.GoalAt(notes.Round).Budget);
    }

    /// <summary>True in one round: that in which a shift in d, which no design allows for yet, has stood its test.</summary>
    public bool HasConfirmedShift(SteeringNotes notes) =>
        HasStoodItsTest(notes) && notes.Monitor!.Departures.Values.Any(departure => departure.Offset != 0);

    /// <summary>Whether a design made now could miss a shift in d that a bound still hides.</summary>
    public bool HasUnmeasured(SteeringNotes notes, double[] actions) => monitor.HasUnmeasured(notes.Monitor!, actions);

    /// <summary>What a design from the kept log must add to its error of u*. Null if there is nothing to add.</summary>
    public double[]? ShiftErrors(SteeringNotes notes, double[] actions)
    {
        // Noise may hide a shift, so under noise even an unchanged d is known only roughly.
        bool isNoisy = settings.Design.NoiseBound > 0;
        if ((!isNoisy && notes.Claim.Shift is null) || monitor.ShiftErrors(notes.Monitor!, actions) is not { } errors)
            return null;
        bool hasRegion = settings.GoalAt(notes.Round).Budget is not null || settings.Design.Bounds is not null;
        return !isNoisy && hasRegion && AreOrdinary(errors, actions) ? null : errors;
    }

    public SteeringNotes Remember(SteeringNotes notes, double[] actions, double[] issued) =>
        notes with { Monitor = monitor.Remember(notes.Monitor!, actions, issued) };

    private bool HasStoodItsTest(SteeringNotes notes) =>
        notes.Round == notes.Monitor!.MeasuredAt + monitor.Window + monitor.Prediction.Depth;

    // In exact play at the game's own scale, these errors are the test's wide margin, ten million times the rounding itself.
    // They would change a region's gains for nothing.
    private bool AreOrdinary(double[] errors, double[] actions)
    {
        double scale = 1 + Spans.Largest(actions);
        return errors.Zip(monitor.Prediction.Slopes, (error, slope) => Math.Abs(error * slope)).Max() <= OrdinaryShare * scale;
    }

    // Misfits in close succession are one finding. When there are too many, the newest replaces the one before it.
    private SteeringNotes Reported(SteeringNotes notes, bool continues)
    {
        int first = continues ? notes.Findings[^1].Round : notes.Round;
        int[] agents = ModelMonitor.MisfitsSince(notes.Monitor!, first);
        var finding = new ModelFinding(first, Named(agents), agents.Length, ModelMonitor.Refutes(notes.Monitor!))
        {
            UnderGoal = settings.EconomicGoal is not null,
        };
        bool replaces = continues || notes.Findings.Count >= MostFindings;
        return notes with { Findings = [.. notes.Findings.SkipLast(replaces ? 1 : 0), finding] };
    }

    private SteeringNotes ReportedScatter(SteeringNotes notes, ScatterNotes scatter, int[] agents)
    {
        int first = agents.Min(agent => scatter.Misses[agent].First);
        var finding = new ModelFinding(first, Named(agents), agents.Length, Refuted: true) { BeyondNoiseBound = true };
        return notes with { Findings = notes.Findings.Add(finding) };
    }

    private string[] Named(int[] agents)
    {
        IReadOnlyList<string> names = brief.NamesOrIds();
        return [.. agents.Take(ModelFinding.MostNamed).Select(agent => names[agent])];
    }

    private static SteeringNotes Withdrawn(SteeringNotes notes) => notes with
    {
        IsRefuted = true,
        Monitor = null,
        Claim = notes.Claim with { Doubt = Reasons.ModelRefuted(notes.Findings[^1].Words), Shift = null },
    };

    private SteeringNotes Rechecked(SteeringNotes notes, double[] actions, Func<double[]> state)
    {
        double[] shift = monitor.Shift(notes.Monitor!);
        SteeringClaim claim = notes.Claim with
        {
            Shift = notes.DesignShift is { } allowed ? [.. allowed.Zip(shift, (earlier, since) => earlier + since)] : shift,
        };
        if (claim.KeptGains || (settings.GoalAt(notes.Round).Budget is null && settings.Design.Bounds is null))
            return notes with { Claim = claim };
        string? flaw = monitor.Prediction.WhyNotCoveredAfter(shift, actions, state());
        Reason? doubt = flaw is null ? null : Reasons.RegionMoved(flaw);
        return notes with { Claim = claim with { Doubt = doubt, Since = notes.Round } };
    }
}
