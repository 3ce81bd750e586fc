using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AgentsSim.Agents.Packed;

/// <summary>
/// Works out <see cref="AgentStep.Aggregate"/> for a block's agents when they all read one board. Four agents with the same number
/// of links are summed at once, one in each lane of a vector. Each sum is still taken in link order, and each product is rounded
/// before it is added, so the bits are those of the plain sum.
/// </summary>
internal sealed class LinkSums
{
    /// <summary>So many agents are summed in one call. Their links and sums stay in the processor's cache.</summary>
    public const int Stretch = 1024;

    private const int Lanes = 4;

    private readonly int[] rowStarts;
    private readonly int[] slots;
    private readonly int first;

    // For each stretch, the places within it, ordered by their number of links.
    private readonly ushort[] byDegree;

    /// <summary><paramref name="slots"/> says for each of the node's links where on a board its source is.</summary>
    public LinkSums(int[] rowStarts, int[] slots, int first, int count)
    {
        this.rowStarts = rowStarts;
        this.slots = slots;
        this.first = first;
        byDegree = new ushort[count];
        for (int from = 0; from < count; from += Stretch)
        {
            int length = Math.Min(Stretch, count - from);
            OrderByDegree(rowStarts.AsSpan(first + from, length + 1), byDegree.AsSpan(from, length));
        }
    }

    /// <summary>Writes the sums of the stretch that begins at place <paramref name="from"/> of the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(int from, BlockAgents agents, double[] board, Span<double> sums)
    {
        ReadOnlySpan<int> rows = rowStarts.AsSpan(first + from, sums.Length + 1);
        ReadOnlySpan<ushort> order = byDegree.AsSpan(from, sums.Length);
        while (!order.IsEmpty)
        {
            int degree = DegreeAt(rows, order[0]);
            int alike = 1;
            while (alike < order.Length && DegreeAt(rows, order[alike]) == degree)
                alike++;
            int inFours = alike - (alike % Lanes);
            if (agents.CommonWeight is { } weight)
                SumInFours(order[..inFours], rows, degree, weight, board, sums);
            else
                SumInFours(order[..inFours], rows, degree, agents.Weights, board, sums);
            foreach (int place in order[inFours..alike])
                sums[place] = SumOne(slots.AsSpan(rows[place], degree), agents.WeightsOf(from + place), board);
            order = order[alike..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DegreeAt(ReadOnlySpan<int> rows, int place) => rows[place + 1] - rows[place];

    // Agents of one degree stay in their order, so that memory is read from front to back.
    private static void OrderByDegree(ReadOnlySpan<int> rows, Span<ushort> order)
    {
        Span<long> keys = stackalloc long[order.Length];
        for (int place = 0; place < keys.Length; place++)
            keys[place] = ((long)DegreeAt(rows, place) * Stretch) + place;
        keys.Sort();
        for (int rank = 0; rank < keys.Length; rank++)
            order[rank] = (ushort)(keys[rank] % Stretch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOne(ReadOnlySpan<int> slots, ReadOnlySpan<double> weights, double[] board)
    {
        double sum = 0;
        for (int link = 0; link < slots.Length; link++)
            sum += weights[link] * board[slots[link]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<double> four, ReadOnlySpan<ushort> places, Span<double> sums)
    {
        sums[places[3]] = four[3];
        sums[places[2]] = four[2];
        sums[places[1]] = four[1];
        sums[places[0]] = four[0];
    }

    // With one weight for all links, two thirds of the links' memory need not be read.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumInFours(
        ReadOnlySpan<ushort> places, ReadOnlySpan<int> rows, int degree, double weight, double[] board, Span<double> sums)
    {
        Vector256<double> weights = Vector256.Create(weight);
        for (; places.Length >= Lanes; places = places[Lanes..])
        {
            ReadOnlySpan<int> a = slots.AsSpan(rows[places[0]], degree);
            ReadOnlySpan<int> b = slots.AsSpan(rows[places[1]], degree);
            ReadOnlySpan<int> c = slots.AsSpan(rows[places[2]], degree);
            ReadOnlySpan<int> d = slots.AsSpan(rows[places[3]], degree);
            Vector256<double> four = Vector256<double>.Zero;
            for (int link = 0; link < a.Length; link++)
                four += weights * Vector256.Create(board[a[link]], board[b[link]], board[c[link]], board[d[link]]);
            Store(four, places, sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumInFours(
        ReadOnlySpan<ushort> places, ReadOnlySpan<int> rows, int degree, ReadOnlySpan<double> weights, double[] board,
        Span<double> sums)
    {
        int firstLink = rowStarts[first];
        ReadOnlySpan<int> own = slots.AsSpan(firstLink, weights.Length);
        for (; places.Length >= Lanes; places = places[Lanes..])
        {
            int a = rows[places[0]] - firstLink;
            int b = rows[places[1]] - firstLink;
            int c = rows[places[2]] - firstLink;
            int d = rows[places[3]] - firstLink;
            Vector256<double> four = Vector256<double>.Zero;
            for (int end = a + degree; a < end; a++, b++, c++, d++)
            {
                Vector256<double> heard = Vector256.Create(board[own[a]], board[own[b]], board[own[c]], board[own[d]]);
                four += Vector256.Create(weights[a], weights[b], weights[c], weights[d]) * heard;
            }
            Store(four, places, sums);
        }
    }
}
