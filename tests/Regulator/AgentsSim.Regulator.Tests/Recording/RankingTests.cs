using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Tests;

public class RankingTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(40, 1)]
    [InlineData(40, 3)]
    [InlineData(101, 1000)]
    public void Every_rank_is_found_and_parts_the_smaller_values_from_the_greater(int count, int distinct)
    {
        var random = new Random(count);
        double[] drawn = [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(distinct))];
        double[] sorted = [.. drawn.Order()];
        for (int rank = 0; rank < count; rank++)
        {
            double[] values = [.. drawn];

            Assert.Equal(sorted[rank], Ranking.Select(values, rank));

            Assert.Equal(sorted[..rank], values[..rank].Order());
            Assert.Equal(sorted[rank..], values[rank..].Order());
        }
    }

    [Fact]
    public void Undefined_values_do_not_hold_up_the_search()
    {
        double[] drawn = [3, double.NaN, double.PositiveInfinity, double.NaN, 1, double.NegativeInfinity, double.NaN];

        for (int rank = 0; rank < drawn.Length; rank++)
            Assert.Contains(Ranking.Select([.. drawn], rank), drawn);
    }
}
