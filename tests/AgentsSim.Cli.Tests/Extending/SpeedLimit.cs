using AgentsSim.Core;
using AgentsSim.Protocol.Settings;

namespace AgentsSim.Testing;

/// <summary>An example of a timing model: <c>timing.speed_limit</c> bounds how far an action moves in a round.</summary>
internal sealed class SpeedLimit() : TimingModel("speed_limit", "a speed limit", Bounds.NonNegative)
{
    public override string Describe(PerAgent values) =>
        $"An action moves by at most {values.InWords(limit => Wording.Number(limit))}.";

    public override double Adjust(double value, double last, double aimed, RandomKey draws, int agent, long round) =>
        value == 0 ? aimed : Math.Clamp(aimed, last - value, last + value);
}
