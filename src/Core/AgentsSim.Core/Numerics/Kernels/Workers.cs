namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>Shares independent pieces of work among threads. No piece may read what another writes.</summary>
public static class Workers
{
    // Waking a thread costs about as much as this many operations in the multiply kernel.
    private const double OperationsPerThread = 4e6;

    [ThreadStatic]
    private static int limit;

    /// <summary>How many threads are worth using for this many floating-point operations.</summary>
    public static int For(double operations) =>
        (int)Math.Clamp(operations / OperationsPerThread, 1, limit > 0 ? limit : Environment.ProcessorCount);

    public static void Run(int pieces, int threads, Action<int> piece)
    {
        if (threads > 1 && pieces > 1)
        {
            RunInParallel(pieces, threads, piece);
            return;
        }
        for (int i = 0; i < pieces; i++)
            piece(i);
    }

    /// <summary>Runs <paramref name="work"/> as if the machine had this many processors.</summary>
    public static void With(int processors, Action work)
    {
        int outer = limit;
        limit = processors;
        try
        {
            work();
        }
        finally
        {
            limit = outer;
        }
    }

    private static void RunInParallel(int pieces, int threads, Action<int> piece)
    {
        int next = -1;
        Parallel.For(0, Math.Min(threads, pieces), _ => With(1, () =>
        {
            for (int i; (i = Interlocked.Increment(ref next)) < pieces;)
                piece(i);
        }));
    }
}
