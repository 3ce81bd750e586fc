using System.Text.Json;
using System.Text.Json.Serialization;

namespace AgentsSim.Protocol.Settings;

public sealed record StoredValues(double[] Values)
{
    // A list of equal values and the single value are one setting, and must have one fingerprint.
    public static StoredValues Of(PerAgent each) => new(each.AllEqual(each[0]) ? [each[0]] : each.Values);
}

public sealed record StoredLatency(LatencyKind Kind, double[] Parameters, double Least);

public sealed record StoredDelay(int Min, int Max, DelayDraw Per = DelayDraw.Agent, int[]? Listed = null)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredLatency? Latency { get; init; }

    public static StoredDelay Of(Delay delay) => new(delay.Min, delay.Max, delay.Per, delay.Listed)
    {
        Latency = delay.Latency is { } latency ? new(latency.Kind, latency.Parameters, latency.Least) : null,
    };

    public Delay Restore() => new(Min, Max, Per, Listed)
    {
        Latency = Latency is null ? null : new(Latency.Kind, Latency.Parameters, Latency.Least),
    };
}

public sealed record StoredKey(ulong Value);

public sealed record StoredClocks(StoredValues AgentPeriod, double RegulatorPeriod);

public sealed record StoredDrift(StoredValues Sigma, double Persistence, double Common)
{
    public static StoredDrift Of(Drift drift) => new(StoredValues.Of(drift.Sigma), drift.Persistence, drift.Common);

    public Drift Restore() => new(new(Sigma.Values), Persistence, Common);
}

public sealed record StoredOutage(int Round, int Rounds, int[] Agents);

/// <summary>A <see cref="Timing"/> in a member's file.</summary>
public sealed record StoredTiming(
    TimingMode Mode = default, TimingScope During = default, StoredDelay? NeighborDelay = null,
    StoredDelay? InterventionDelay = null, StoredDelay? ObservationDelay = null, ActivationOrder ActivationOrder = default,
    StoredClocks? Clocks = null)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public NoiseKind NoiseKind { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Burst { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredDrift? Drift { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Every { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<StoredOutage?>? Offline { get; init; }

    /// <summary>A key for each timing model in effect.</summary>
    [JsonExtensionData]
    public Dictionary<string, object> Models { get; set; } = [];

    public static StoredTiming Of(Timing timing) => new(
        timing.Mode, timing.During, StoredDelay.Of(timing.NeighborDelay), StoredDelay.Of(timing.InterventionDelay),
        StoredDelay.Of(timing.ObservationDelay), timing.ActivationOrder,
        new(StoredValues.Of(timing.Clocks.AgentPeriod), timing.Clocks.RegulatorPeriod))
    {
        NoiseKind = timing.NoiseKind,
        Burst = timing.Burst,
        Drift = timing.Drift is { } drift ? StoredDrift.Of(drift) : null,
        Every = timing.Every == 1 ? null : timing.Every,
        Offline = timing.Outages?.All.Select(each => new StoredOutage(each.Round, each.Rounds, each.Agents)).ToArray(),
        Models = timing.ActiveEffects.ToDictionary(effect => effect.Model.Key, object (effect) => StoredValues.Of(effect.Values)),
    };

    /// <exception cref="JsonException">A model is unknown, or its values are damaged.</exception>
    public Timing Restore(JsonSerializerOptions options)
    {
        var timing = new Timing
        {
            Mode = Mode,
            During = During,
            NeighborDelay = NeighborDelay?.Restore() ?? Delay.None,
            InterventionDelay = InterventionDelay?.Restore() ?? Delay.None,
            ObservationDelay = ObservationDelay?.Restore() ?? Delay.None,
            ActivationOrder = ActivationOrder,
            NoiseKind = NoiseKind,
            Outages = Outages.Of([.. (Offline ?? []).Select(
                each => each is null ? throw new JsonException() : new Outage(each.Round, each.Rounds, each.Agents))]),
            Every = Every ?? 1,
            Drift = Drift?.Restore(),
            Burst = Burst,
            Clocks = Clocks is null
                ? new()
                : new() { AgentPeriod = new(Clocks.AgentPeriod.Values), RegulatorPeriod = Clocks.RegulatorPeriod },
        };
        foreach ((string key, object? json) in Models)
        {
            TimingModel model = TimingModels.All.FirstOrDefault(known => known.Key == key) ?? throw new JsonException();
            StoredValues stored = (json as JsonElement?)?.Deserialize<StoredValues>(options) ?? throw new JsonException();
            timing = timing.With(model, new(stored.Values));
        }
        return timing;
    }
}
