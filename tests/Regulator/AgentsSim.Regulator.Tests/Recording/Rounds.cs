using AgentsSim.Core;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Analysis.Tests.Reports;

/// <summary>Made-up rounds: two probing episodes of three rounds, then steering.</summary>
internal static class Rounds
{
    public static List<RoundRecord> Make(int agents, int count, int seed = 1)
    {
        var key = new RandomKey((ulong)seed);
        double[] Draw(int round, int kind) => [.. Enumerable.Range(0, agents).Select(n => (10 * key.Unit(round, n, kind)) - 5)];
        return [.. Enumerable.Range(0, count).Select(k => new RoundRecord(
            k, Math.Min(k / 3, 2), k < 6 ? Phase.Probe : Phase.Steer,
            Draw(k, 0), k is 2 or 5 || k == count - 1 ? null : Draw(k, 1)))];
    }

    public static TrajectoryRecorder Open(string folder, RecordKind kind, int agents, byte[] resumeFrom = null) =>
        TrajectoryRecorder.Open(new(folder), kind, new NumberedNames(agents), new double[agents], resumeFrom);

    public static RunFolder Record(string folder, RecordKind kind, List<RoundRecord> rounds)
    {
        using TrajectoryRecorder recorder = Open(folder, kind, rounds[0].Actions.Length);
        rounds.ForEach(recorder.Write);
        recorder.Complete();
        return new(folder);
    }

    public static void AssertSame(IEnumerable<RoundRecord> expected, IEnumerable<RoundRecord> actual)
    {
        static string Bits(double[] values) =>
            values is null
                ? "none"
                : Convert.ToBase64String(System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()));
        static string Key(RoundRecord round) =>
            $"{round.Round} {round.Episode} {round.Phase} {Bits(round.Actions)} {Bits(round.Interventions)}";
        Assert.Equal(expected.Select(Key), actual.Select(Key));
    }
}
