namespace AgentsSim.Agents.Delivery;

/// <summary>Makes a node's arrays. None is used twice, since the regulator of the same process may keep it.</summary>
#pragma warning disable CA1822, IDE0060
internal sealed class Spares(int length)
{
    public double[] Take() => GC.AllocateUninitializedArray<double>(length);

    public History Extend(History history, double[] values, Delay delay) => history.Then(values, delay);

    public void Retire(History history)
    {
    }
}
