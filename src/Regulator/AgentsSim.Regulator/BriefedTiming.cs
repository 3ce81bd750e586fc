namespace AgentsSim.Regulator;

/// <summary>
/// What the regulator's process must know of the timing to conduct the rounds, to stop, and to give a verdict. It is
/// <c>play</c> in the brief. The policy is not handed it. The default is lock step.
/// </summary>
public sealed record BriefedTiming
{
    public TimingMode Mode { get; init; }

    public TimingScope During { get; init; }

    /// <summary>The process delays its own view of the actions, so it knows this delay in full.</summary>
    public Delay ObservationDelay { get; init; } = Delay.None;

    public int LongestInterventionDelay { get; init; }

    /// <summary>For how many rounds the error must stay within the tolerance.</summary>
    public double CalmRounds { get; init; } = SteerSettings.SettledRounds;

    /// <summary>In free mode: the seconds between two of the regulator's ticks.</summary>
    public double RegulatorPeriod { get; init; }

    /// <summary>In free mode: the turns that all agents together should take in a second.</summary>
    public double TurnsPerSecond { get; init; }

    /// <summary>
    /// How play departs from lock step, with bounds that give away no agent's own value. The true timing lies within them, so
    /// a certificate that covers them covers the run.
    /// </summary>
    public IReadOnlyList<PlayFeature> Departures { get; init; } = [];

    public bool IsNoisy => Departures.Any(departure => Timing.IsDisturbance(departure.Name));

    public static BriefedTiming Of(Timing timing, RegulatorSettings settings)
    {
        bool isFree = timing.Mode == TimingMode.Free;
        IEnumerable<int> agents = Enumerable.Range(0, settings.Target.Length);
        return new()
        {
            Mode = timing.Mode,
            During = timing.During,
            ObservationDelay = timing.ObservationDelay,
            LongestInterventionDelay = timing.InterventionDelay.Max,
            CalmRounds = CalmRoundsUnder(timing),
            RegulatorPeriod = isFree ? timing.Clocks.RegulatorPeriod : 0,
            TurnsPerSecond = isFree ? agents.Sum(agent => 1 / timing.Clocks.AgentPeriod[agent]) : 0,
            Departures = [.. timing.Features().Select(feature => Blurred(feature, settings.Design))],
        };
    }

    // An agent that covers a thousandth of its way in a round looks calm for a long time, wherever it is heading.
    private static double CalmRoundsUnder(Timing timing)
    {
        double pace = 1;
        foreach (TimingEffect effect in timing.Effects)
            pace *= effect.Values.Values.Min(effect.Model.Pace);
        return Math.Max(SteerSettings.SettledRounds, Math.Round(1 / pace));
    }

    // The size of a timing model is some agent's own value, so it gives way to a bound that the settings hold already.
    private static PlayFeature Blurred(PlayFeature feature, DesignOptions design)
    {
        TimingBounds? told = design.Timing;
        PlayFeature Within(double least, double most) =>
            new(feature.Name, feature.Words) { Least = least, Most = most, OnlyWhileSteering = feature.OnlyWhileSteering };

        if (feature.Name == TimingModels.Activation.Key)
            return Within(told?.Chances?.Min() ?? told?.Activation ?? 0, told?.Chances?.Max() ?? 1);
        if (feature.Name == TimingModels.Inertia.Key)
            return Within(told?.Inertias?.Min() ?? 0, told?.Inertia ?? 1);
        if (feature.Name == TimingModels.Loss.Key)
            return Within(0, told?.Loss ?? (feature.Most < 1 ? Math.BitDecrement(1.0) : 1));
        if (feature.Name == TimingModels.Noise.Key && feature.Most <= design.NoiseBound)
            return Within(0, design.NoiseBound.Value);
        bool isDelay = feature.Name.EndsWith("_delay", StringComparison.Ordinal);
        return isDelay ? Within(feature.Least, feature.Most) : Within(0, double.PositiveInfinity);
    }
}
