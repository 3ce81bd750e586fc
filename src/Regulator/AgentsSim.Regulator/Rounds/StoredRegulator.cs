using System.Text.Json;

namespace AgentsSim.Regulator.Rounds;

/// <summary>A <see cref="RegulatorSetup"/> as a member's file holds it, and as a checkpoint's fingerprint sees it.</summary>
public sealed record StoredRegulator(
    StoredBrief Brief, StoredRegulator.SteerKeys Steer, StoredTiming Timing, RecordKind Record, StoredKey ProbeKey,
    StoredKey ObservationKey, int[][] AgentsOfNode)
{
    public static StoredRegulator Of(RegulatorSetup setup) => new(
        StoredBrief.Of(setup.Brief), new(setup.Steer.Rounds, setup.Steer.Tolerance), StoredTiming.Of(setup.Timing), setup.Record,
        new(setup.ProbeKey.Value), new(setup.ObservationKey.Value), setup.AgentsOfNode);

    public RegulatorSetup Restore(JsonSerializerOptions options) => new(
        Brief.Restore(), new(Steer.Rounds, Steer.Tolerance), Timing.Restore(options), Record, new(ProbeKey.Value),
        new(ObservationKey.Value), AgentsOfNode);

    public sealed record SteerKeys(int Rounds = 5000, double Tolerance = 1e-6);
}
