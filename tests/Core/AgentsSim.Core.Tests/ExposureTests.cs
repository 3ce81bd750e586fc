using AgentsSim.Core.Prices;
using AgentsSim.Core.SecureSums;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Core.Tests;

public class ExposureTests
{
    public static TheoryData<double[][], int[]> Exposing => new()
    {
        { [[0, 0, 5, 0, 0]], [2] },
        { [[0, 1, 0, -2, 0]], [1, 3] },
        { [[1, 1]], [0, 1] },
        { [[1e-9, 1e-9, 1e-9, 1, 1e-9]], [3] },
        { [[1, 1, 0.005, 0.005, 0.005]], [0, 1] },
        { [[1, 1, 1, 1, 1], [1, 1, 1, 1, 0]], [4] },
        { [[1e30, 1e30, 1e30, 1e30, 1e30], [3e-30, 3e-30, 3e-30, 0, 0]], [3, 4] },
        { [[1, 1, 1, 1, 1], [1, 1 + 1e-8, 1, 1, 1]], [1] },
        { [[1, 1, 1, 1, 1], [1, 1 + 1e-12, 1, 1, 1]], [] },
        { [[1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 1, 1, 1, 0], [2, 2, 2, 7, 7, 7, 1]], [6] },
    };

    public static TheoryData<double[][]> Safe =>
    [
        [[1, 1, 1]],
        [[1, 1, 0.02, 0.02, 0.02]],
        [[1, 2, 3, 4, 5], [1, 1, 1, 1, 1]],
        [[0.1, 0.2, 0.7, 0, 0, 0], [0, 0, 0, 1.1, 0.3, 0.9], [0.3, 0.6, 2.1, 3.3, 0.9, 2.7]],
    ];

    [Theory]
    [MemberData(nameof(Exposing))]
    public void Caps_that_single_out_one_or_two_agents_are_found(double[][] weights, int[] agents) =>
        Assert.Equal(agents, Exposure.Of(weights).Agents);

    [Theory]
    [MemberData(nameof(Safe))]
    public void Caps_that_always_count_three_agents_pass(double[][] weights) => Assert.Null(Exposure.Of(weights));

    [Fact]
    public void On_random_small_caps_it_agrees_with_trying_every_pair()
    {
        var random = new Random(5);
        int exposed = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            Matrix<double> weights = Matrix<double>.Build.Dense(1 + (trial % 4), 7, (_, _) => random.Next(2));

            // Some combination lies on a pair exactly if the rank falls without that pair's columns.
            int rank = weights.Rank();
            bool expected = Enumerable.Range(0, 7).Any(second => Enumerable.Range(0, second)
                .Any(first => weights.RemoveColumn(second).RemoveColumn(first).Rank() < rank));

            Assert.Equal(expected, Exposure.Of(weights.ToRowArrays()) is not null);
            exposed += expected ? 1 : 0;
        }
        Assert.InRange(exposed, 100, 300);
    }

    [Fact]
    public void Among_100000_agents_regions_and_their_sum_pass_and_a_sum_that_is_off_in_one_agent_does_not()
    {
        var random = new Random(6);
        double[] all = [.. Enumerable.Range(0, 100_000).Select(_ => 0.1 + random.NextDouble())];
        double[][] regions =
            [.. Enumerable.Range(0, 8).Select(region => all.Select((weight, n) => n % 8 == region ? 0.7 * weight : 0).ToArray())];

        Assert.Null(Exposure.Of([.. regions, all]));
        all[77_777] += 1e-9;
        Assert.Equal([77_777], Exposure.Of([.. regions, all]).Agents);
    }

    [Fact]
    public void Totals_and_interventions_have_the_same_bits_however_the_agents_are_divided()
    {
        var random = new Random(7);
        double[] Draw(double size) => [.. Enumerable.Range(0, 50).Select(_ => size * (random.NextDouble() - 0.3))];
        double[][] rows = [Draw(1e-12), Draw(1e15)];
        double[] actions = Draw(100);
        var whole = new CapWeights(rows);
        int[][] nodes = [.. Enumerable.Range(0, 50).GroupBy(_ => random.Next(3)).Select(group => group.ToArray())];

        for (int cap = 0; cap < 2; cap++)
        {
            FixedPoint sum = FixedPoint.Zero;
            foreach (int[] agents in nodes)
            {
                Assert.True(whole.For(agents).TryShare(cap, [.. agents.Select(n => actions[n])], out FixedPoint share));
                sum += share;
            }
            Assert.Equal(whole.Totals(actions)[cap], whole.TotalOf(cap, sum));
            Assert.Equal(1, whole.TotalOf(cap, sum) / rows[cap].Zip(actions, (weight, x) => weight * x).Sum(), 1e-14);
        }
        double[] prices = [3e11, -1e-15];
        Assert.All(nodes, agents =>
            Assert.Equal(agents.Select(n => whole.Interventions(prices)[n]), whole.For(agents).Interventions(prices)));
    }
}
