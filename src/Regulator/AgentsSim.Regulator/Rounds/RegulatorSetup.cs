namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// All that the regulator's process is given: no private parameter, no seed, and no link beyond those in its brief.
/// <c>AgentsOfNode</c> lists, for each node, its agents by ascending index.
/// Only the brief and the probe key reach the regulator actor.
/// </summary>
public sealed record RegulatorSetup(
    RegulatorBrief Brief,
    SteerSettings Steer,
    BriefedTiming Timing,
    RecordKind Record,
    RandomKey ProbeKey,
    RandomKey ObservationKey,
    int[][] AgentsOfNode)
{
    /// <summary>Only for a checkpoint of version 2. See <see cref="RunCheckpoint.FormerFingerprintOf"/>.</summary>
    public byte[]? FormerFingerprint { get; init; }

    public double[] Target => Brief.Settings.Target;

    public int Agents => AgentsOfNode.Sum(residents => residents.Length);

    public IReadOnlyList<string> Names => Brief.Names ?? new NumberedNames(Agents);

    public bool SeesTotals => Brief.Settings.Sees == Visibility.Totals;

    public bool IsTimed(Phase phase) => phase == Phase.Steer || Timing.During == TimingScope.Always;

    public bool IsFree(Phase phase) => IsTimed(phase) && Timing.Mode == TimingMode.Free;
}
