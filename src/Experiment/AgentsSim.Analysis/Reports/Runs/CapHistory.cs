using AgentsSim.Regulator;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Analysis.Reports;

/// <summary>Joins <c>caps.csv</c> to the frames of a digest, which say which rounds a picture shows.</summary>
internal static class CapHistory
{
    // A chart is no wider than this in pixels.
    private const int MostFrames = 1000;

    /// <summary>Evenly spaced rounds, and the last, as frames that hold nothing but the caps.</summary>
    public static Frame[] WithoutAgents(RunFolder folder, RegulatorSettings told)
    {
        RoundRecord[] rounds = [.. CapLog.Read(folder, told)];
        int stride = 1 + (rounds.Length / MostFrames);
        static Frame FrameOf(RoundRecord round) =>
            new(round.SteerRound!.Value, round.Episode, Paid: 0, PaidSoFar: 0, [], [], null) { Caps = round.Caps };
        return [.. rounds.Where((_, place) => place % stride == 0 || place == rounds.Length - 1).Select(FrameOf)];
    }

    public static RunDigest? AddTo(RunDigest? digest, RunFolder folder, RegulatorSettings told)
    {
        if (digest is not { Steer: [{ Episode: var episode }, ..] } || told.Caps.Count == 0)
            return digest;
        HashSet<long> steps = [.. digest.Steer.Select(frame => frame.Step)];
        Dictionary<long, CapRound> rounds = [];
        foreach (RoundRecord round in CapLog.Read(folder, told))
        {
            if (round.Episode == episode && steps.Contains(round.SteerRound!.Value))
                rounds[round.SteerRound.Value] = round.Caps!;
        }
        Frame WithCaps(Frame frame) => frame with { Caps = rounds.GetValueOrDefault(frame.Step) };
        return digest with { Steer = [.. digest.Steer.Select(WithCaps)] };
    }
}
