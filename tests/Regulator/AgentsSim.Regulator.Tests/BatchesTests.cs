using AgentsSim.Protocol;

namespace AgentsSim.Regulator.Tests;

public class BatchesTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(Batches.MostValues + 1, 0)]
    [InlineData(2 * Batches.MostValues, Batches.MostValues)]
    [InlineData(2 * Batches.MostValues, 7)]
    public void Picked_values_come_back_to_their_own_places(int count, int gapAfter)
    {
        int[] picks = [.. Enumerable.Range(0, count).Select(place => place < gapAfter ? place : place + 2)];
        double[] values = [.. Enumerable.Range(1, count + 3).Select(value => (double)value)], placed = new double[values.Length];

        foreach ((int offset, double[] batch) in Batches.Pick(values, picks))
        {
            Assert.Equal(picks.Skip(offset).Take(Batches.MostValues).Select(pick => values[pick]), batch);
            Batches.Place(batch, offset, picks, placed);
        }

        Assert.Equal(values.Select((value, place) => Array.BinarySearch(picks, place) >= 0 ? value : 0), placed);
    }

    [Fact]
    public void A_vector_is_handed_over_whole_only_within_a_process_and_only_if_all_of_it_is_picked()
    {
        double[] values = new double[Batches.MostValues + 2];
        int[] all = [.. Enumerable.Range(0, values.Length)];

        Assert.Same(values, Assert.Single(Batches.Pick(values, all, sharesMemory: true)).Values);
        Assert.Equal([Batches.MostValues, 2], Batches.Pick(values, all).Select(batch => batch.Values.Length));
        Assert.Equal(
            [Batches.MostValues, 1], Batches.Pick(values, all[1..], sharesMemory: true).Select(batch => batch.Values.Length));
    }
}
