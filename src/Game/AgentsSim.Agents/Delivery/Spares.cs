namespace AgentsSim.Agents.Delivery;

/// <summary>
/// Takes back the rounds that a <see cref="History"/> forgets. Large arrays that are left to the garbage collector make it visit
/// every actor. Not thread-safe.
/// </summary>
internal sealed class Spares(int length)
{
    private readonly Stack<double[]> spares = [];

    /// <summary>An array whose values are all to be overwritten.</summary>
    public double[] Take() => spares.TryPop(out double[]? spare) ? spare : new double[length];

    /// <summary>Like <see cref="History.Then"/>, after which <paramref name="history"/> must not be read again.</summary>
    public History Extend(History history, double[] values, Delay delay)
    {
        if (history.Recent.Length > delay.Max && history.Recent[^1] != history.BeforeStart)
            spares.Push(history.Recent[^1]);
        return history.Then(values, delay);
    }

    /// <summary>Takes back all of an episode that is over.</summary>
    public void Retire(History history)
    {
        foreach (double[] values in history.Recent.Append(history.BeforeStart).Distinct())
            spares.Push(values);
    }
}
