using System.Text.Json.Serialization;

namespace AgentsSim.Design;

/// <summary>What a regulator is openly told about the timing that it will steer in. The default is lock step.</summary>
public sealed class TimingBounds
{
    // An event of chance p fails to happen in 7/p rounds once in a thousand times.
    private const double AlmostSure = 7;

    /// <summary>The longest delay, in rounds, of an intervention on its way to an agent.</summary>
    public int InterventionDelay { get; init; }

    /// <summary>The longest delay of an action on its way to the regulator.</summary>
    public int ObservationDelay { get; init; }

    /// <summary>The longest delay between neighbors. It says only how long a probe must wait.</summary>
    public int NeighborDelay { get; init; }

    /// <summary>The greatest chance that a neighbor's message is lost. It too says only how long a probe must wait.</summary>
    public double Loss { get; init; }

    /// <summary>The mean length of a run of losses, or 0 for independent loss. No certificate covers bursts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Burst { get; init; }

    /// <summary>The least chance that an agent revises in a round; 1/N if agents revise one at a time.</summary>
    public double Activation { get; init; } = 1;

    /// <summary>The greatest share of its old action that an agent keeps when it revises.</summary>
    public double Inertia { get; init; }

    /// <summary>Some delay is drawn anew for each message.</summary>
    public bool VaryingDelays { get; init; }

    /// <summary>While steering, the regulator does not act in every round. No certificate covers that.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SkipsRounds { get; init; }

    /// <summary>Some delay comes from an unbounded distribution, and its longest is only where that was cut off.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool LongTails { get; init; }

    /// <summary>There are no rounds, and the other bounds are only estimates from the clocks.</summary>
    public bool FreeClocks { get; init; }

    /// <summary>Play also departs from lock step in a way that these bounds do not describe, and no design allows for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasOtherEffects { get; init; }

    /// <summary>The probe is played under this timing too, and not in lock step.</summary>
    public bool WhileProbing { get; init; }

    /// <summary>If agents revise independently and hear at once: each one's chance of revising, or one for all.</summary>
    public double[]? Chances { get; init; }

    /// <summary>With <see cref="Chances"/>: each agent's inertia, or one for all.</summary>
    public double[]? Inertias { get; init; }

    internal int LoopDelay => InterventionDelay + ObservationDelay;

    internal int LongestDelay => Math.Max(NeighborDelay, Math.Max(InterventionDelay, ObservationDelay));

    /// <summary>The share of its way to its response that the slowest agent covers in a round, on average.</summary>
    internal double Pace => Activation * (1 - Inertia);

    /// <summary>D + 1/a − ½: how late, in effect, the answer to an intervention comes.</summary>
    internal double Lag => LoopDelay + (1 / Pace) - 0.5;

    /// <summary>Every round is like every other.</summary>
    internal bool IsRegular => Activation == 1 && Loss == 0 && !VaryingDelays && !FreeClocks;

    /// <summary>The paper's theorems cover it: the log shows any inertia.</summary>
    internal bool IsThePapers => IsRegular && LongestDelay == 0 && (Inertia == 0 || WhileProbing) && !SkipsRounds;

    internal bool IsLockStep => IsRegular && LongestDelay == 0 && Inertia == 0;

    internal bool DisturbsProbe => WhileProbing && !IsLockStep;

    /// <summary>A fit of the probe's single rounds can find this very timing.</summary>
    internal bool HasConstantDelaysInLog => WhileProbing && IsRegular && LongestDelay > 0;

    /// <summary>The rounds in which any change almost surely makes its way to the next agent, and to the regulator.</summary>
    internal double Window => Math.Ceiling(1 + (2.0 * (LoopDelay + NeighborDelay)) + (AlmostSure / Pace) + LongestLoss);

    /// <summary>How many rounds back in the regulator's log an action that an agent responds to almost surely lies.</summary>
    internal double OldestHeard => NeighborDelay + ObservationDelay + Math.Ceiling(LongestLoss);

    /// <summary>The same on average, from the revision that made the action to the one that answers it.</summary>
    internal double MeanAge => NeighborDelay + ObservationDelay + MeanLoss + (1 / Activation);

    private double MeanLoss => Loss < 1 ? Math.Max(Loss / (1 - Loss), Loss * Burst) : 0;

    // The messages in a row that a link almost surely does not lose.
    private double LongestLoss => Loss is > 0 and < 1 ? Math.Max(AlmostSure / -Math.Log(Loss), AlmostSure * Burst) : 0;

    internal static TimingBounds WithDelaysOf(int longest) =>
        new() { NeighborDelay = longest, InterventionDelay = longest, ObservationDelay = longest };

    internal bool IsWellFormed(int agents)
    {
        bool Shares(double[]? values) =>
            values is null || ((values.Length == 1 || values.Length == agents) && values.All(each => each is >= 0 and <= 1));
        return Math.Min(NeighborDelay, Math.Min(InterventionDelay, ObservationDelay)) >= 0 && LongestDelay <= 1_000_000
            && Activation is > 0 and <= 1 && Inertia is >= 0 and < 1 && Loss is >= 0 and <= 1
            && Burst is >= 0 and <= 1_000_000 && Shares(Chances) && Shares(Inertias);
    }
}
