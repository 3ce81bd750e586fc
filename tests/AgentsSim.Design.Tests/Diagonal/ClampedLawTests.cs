namespace AgentsSim.Design.Tests;

public class ClampedLawTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_law_of_many_agents_has_the_bits_of_each_agents_own(bool hasBudget)
    {
        const int agents = 203;
        var random = new Random(1);
        double[] Draw(double low, double high) =>
            [.. Enumerable.Range(0, agents).Select(_ => low + ((high - low) * random.NextDouble()))];
        double[] gains = Draw(0.1, 0.9), target = Draw(4, 8), min = Draw(-3, -1), max = Draw(1, 3);
        ClampedLaw law = ClampedLaw.Of(gains, held: Draw(-1, 1), target);
        double[] state = [.. law.Z0];
        double[] ownStates = [.. law.Z0];

        for (int round = 0; round < 5; round++)
        {
            double[] actions = Draw(0, 12);
            actions[round] = double.PositiveInfinity;
            double[] issued = law.Intervene(actions, state, target, hasBudget ? new(min, max) : null);

            for (int n = 0; n < agents; n++)
            {
                Budget budget = hasBudget ? new([min[n]], [max[n]]) : null;
                double[] own =
                    ClampedLaw.Of([gains[n]], [0], [0]).Intervene([actions[n]], ownStates.AsSpan(n, 1), [target[n]], budget);
                Assert.Equal(BitConverter.DoubleToInt64Bits(own[0]), BitConverter.DoubleToInt64Bits(issued[n]));
            }
            Assert.Equal(ownStates, state);
        }
    }
}
