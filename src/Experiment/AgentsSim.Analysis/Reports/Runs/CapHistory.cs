using AgentsSim.Regulator;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Analysis.Reports;

/// <summary>Joins <c>caps.csv</c> to the frames of a digest, which say which rounds a picture shows.</summary>
internal static class CapHistory
{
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
