using AgentsSim.Common;

namespace AgentsSim.Games.Tests;

public class NetworkBuilderTests
{
    [Fact]
    public void Rows_are_sorted_repeats_summed_and_self_links_dropped()
    {
        var builder = new NetworkBuilder();
        builder.Add(2, 0, 0.5);
        builder.Add(1, 0, 2);
        builder.Add(2, 0, 0.25);
        builder.AddUndirected(1, 1);
        builder.Add(0, 2, 3);
        builder.Add(0, 2, -3);
        builder.Add(0, 3, 0);

        Network network = builder.Build(["a", "b", "c", "d"]);

        Assert.Equal([0, 2, 2, 2, 2], network.RowStarts);
        Assert.Equal([1, 2], network.Sources);
        Assert.Equal([2, 0.75], network.Weights);
        Assert.Equal((2, 1), (builder.Repeats, builder.SelfLinks));
    }

    [Fact]
    public void A_sum_that_overflows_is_refused() =>
        Assert.Throws<InputException>(() => Matrices.Of(2, [(0, 1, 1e308), (0, 1, 1e308)]));

    [Fact]
    public void Transposing_reverses_every_link()
    {
        Network network = Matrices.Random(20, 90, seed: 1, lowestWeight: -1);
        Assert.Equal(Matrices.Dense(network).Transpose(), Matrices.Dense(network.Transposed()));
    }
}
