using AgentsSim.Regulator.Phases;
using AgentsSim.Regulator.Policies;

namespace AgentsSim.Regulator.Tests;

public class IntegralPolicyTests
{
    [Fact]
    public void Many_agents_get_the_bits_of_the_plain_sum()
    {
        const int agents = 203;
        const double gain = 0.3;
        var random = new Random(1);
        double[] Draw() => [.. Enumerable.Range(0, agents).Select(_ => 10 * random.NextDouble())];
        double[] target = Draw();
        double[] expected = new double[agents];
        var policy = new IntegralPolicy(new(target, new(), new()), gain, memory: null);

        for (int round = 0; round < 3; round++)
        {
            double[] actions = Draw();
            for (int n = 0; n < agents; n++)
                expected[n] += gain * (target[n] - actions[n]);

            Assert.Equal(expected, policy.Decide(new(round, Episode: 0, RunPhase.Steer, actions, IsLast: false)).Interventions);
        }
    }
}
