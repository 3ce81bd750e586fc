namespace AgentsSim.Agents.Delivery;

/// <summary>
/// Takes back the rounds that a <see cref="History"/> forgets. Large arrays that are left to the garbage collector make it visit
/// every actor. Not thread-safe.
/// </summary>
internal sealed class Spares(int length)
{
    private double[]? spare;

    /// <summary>An array whose values are all to be overwritten.</summary>
    public double[] Take()
    {
        (double[] taken, spare) = (spare ?? new double[length], null);
        return taken;
    }

    /// <summary>Like <see cref="History.Then"/>, after which <paramref name="history"/> must not be read again.</summary>
    public History Extend(History history, double[] values, Delay delay)
    {
        if (history.Recent.Length > delay.Max && history.Recent[^1] != history.BeforeStart)
            spare = history.Recent[^1];
        return history.Then(values, delay);
    }
}
