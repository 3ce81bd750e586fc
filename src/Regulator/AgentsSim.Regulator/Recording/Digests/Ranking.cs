using System.Runtime.CompilerServices;

namespace AgentsSim.Regulator.Recording;

/// <summary>Finds percentiles. Sorting would take several times as long as the round itself, in a game of a thousand.</summary>
internal static class Ranking
{
    /// <summary>
    /// The value that sorting would put at <paramref name="rank"/>. It is moved there, with no greater value before it and no
    /// smaller one after it.
    /// </summary>
    public static double Select(Span<double> values, int rank)
    {
        while (values.Length > 1)
        {
            double pivot = values[rank];
            int front = MoveSmallerToFront(values, pivot);
            if (rank < front)
            {
                values = values[..front];
                continue;
            }

            // Near the target many values are equal, and would otherwise never be passed.
            if (front == 0)
                front = MoveEqualToFront(values, pivot);
            if (rank < front)
                return values[rank];
            values = values[front..];
            rank -= front;
        }
        return values[0];
    }

    // Every value is swapped whether or not it must be, since the processor could not predict a branch.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveSmallerToFront(Span<double> values, double pivot)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += value < pivot ? 1 : 0;
        }
        return front;
    }

    // No value is smaller than the pivot. NaN counts as equal to anything.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveEqualToFront(Span<double> values, double pivot)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += value > pivot ? 0 : 1;
        }
        return front;
    }
}
