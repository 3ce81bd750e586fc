using System.Buffers;
using System.Runtime.CompilerServices;

namespace AgentsSim.Agents.Delivery;

/// <summary>
/// One round's turns for consecutive agents of a node, and their return address. Like that of an Ask it has no mailbox, which
/// would cost as much again as the turn. It is refilled only after all of them have answered.
/// </summary>
internal sealed class TurnBatch(int[] rowStarts, int first, int count, Action allAnswered)
{
    private readonly int links = rowStarts[first + count] - rowStarts[first];
    private double[] neighbors = [], nextBoard = [];
    private int[] informedAsOf = [];
    private int awaited;

    public int First => first;

    public Moment Moment { get; private set; } = new(0, 0, Timed: false);

    /// <summary>The action that has come over each of their links.</summary>
    public Span<double> Neighbors => neighbors.AsSpan(0, links);

    public double[] Interventions { get; } = new double[count];

    /// <summary>The step that each agent's oldest input is from.</summary>
    public int[] Oldest { get; } = new int[count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> NeighborsOf(int place)
    {
        int from = rowStarts[first + place];
        return new(neighbors, from - rowStarts[first], rowStarts[first + place + 1] - from);
    }

    public void Open(Moment moment, double[] board, int[] informed)
    {
        (Moment, nextBoard, informedAsOf, awaited) = (moment, board, informed, count);

        // Passed on from batch to batch, the buffer stays in the processor's cache.
        neighbors = ArrayPool<double>.Shared.Rent(links);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Answer(int place, double action, bool revised)
    {
        nextBoard[first + place] = action;
        if (revised)
            informedAsOf[first + place] = Oldest[place];
        if (Interlocked.Decrement(ref awaited) == 0)
            Close();
    }

    private void Close()
    {
        ArrayPool<double>.Shared.Return(neighbors);
        neighbors = [];
        allAnswered();
    }
}
