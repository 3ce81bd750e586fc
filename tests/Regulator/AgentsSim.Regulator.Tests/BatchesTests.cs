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
}
