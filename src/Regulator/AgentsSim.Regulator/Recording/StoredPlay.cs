using System.Text.Json;

namespace AgentsSim.Regulator.Recording;

/// <summary>A <see cref="BriefedTiming"/> as the brief holds it.</summary>
public sealed record StoredPlay(
    TimingMode Mode, TimingScope During, StoredDelay ObservationDelay, int LongestInterventionDelay, double CalmRounds,
    double RegulatorPeriod, double TurnsPerSecond, IReadOnlyList<StoredPlay.DepartureKeys?> Departures)
{
    public static StoredPlay Of(BriefedTiming timing) => new(
        timing.Mode, timing.During, StoredDelay.Of(timing.ObservationDelay), timing.LongestInterventionDelay, timing.CalmRounds,
        timing.RegulatorPeriod, timing.TurnsPerSecond,
        [.. timing.Departures.Select(DepartureKeys.Of)]);

    /// <exception cref="JsonException">A departure is null.</exception>
    public BriefedTiming Restore() => new()
    {
        Mode = Mode,
        During = During,
        ObservationDelay = ObservationDelay.Restore(),
        LongestInterventionDelay = LongestInterventionDelay,
        CalmRounds = CalmRounds,
        RegulatorPeriod = RegulatorPeriod,
        TurnsPerSecond = TurnsPerSecond,
        Departures = [.. Departures.Select(each => each?.Restore(During) ?? throw new JsonException())],
    };

    /// <summary>A departure whose size is not bounded has no <c>Most</c>.</summary>
    public sealed record DepartureKeys(string Name, string Words, double Least, double? Most)
    {
        public static DepartureKeys Of(PlayFeature departure) =>
            new(departure.Name, departure.Words, departure.Least, double.IsFinite(departure.Most) ? departure.Most : null);

        public PlayFeature Restore(TimingScope during) => new(Name, Words)
        {
            Least = Least,
            Most = Most ?? double.PositiveInfinity,
            OnlyWhileSteering = during == TimingScope.Steering,
        };
    }
}
