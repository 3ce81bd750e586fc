using System.Runtime.InteropServices;

namespace AgentsSim.Regulator;

/// <summary>A value for each agent. One that all agents share is stored once, and spread out only while it is in use.</summary>
internal sealed class CompactValues
{
    private readonly WeakReference<double[]>? spread;

    /// <summary>Keeps <paramref name="values"/> as they are, unless they are one number for several agents.</summary>
    public CompactValues(double[] values, int agents)
    {
        Stored = values;
        Count = values.Length == 1 ? agents : values.Length;
        spread = Count == values.Length ? null : new([]);
    }

    public double[] Stored { get; }

    public int Count { get; }

    public double[] Each
    {
        get
        {
            if (spread is null)
                return Stored;
            if (spread.TryGetTarget(out double[]? values) && values.Length == Count)
                return values;
            values = new double[Count];
            Array.Fill(values, Stored[0]);
            spread.SetTarget(values);
            return values;
        }
    }

    // By bits, since 0 and −0 are written differently.
    private ReadOnlySpan<long> Bits => MemoryMarshal.Cast<double, long>(Stored);

    public CompactValues Compact() => Stored.Length > 1 && !Bits.ContainsAnyExcept(Bits[0]) ? new([Stored[0]], Count) : this;

    public bool IsSameAs(CompactValues other) => Compact().Bits.SequenceEqual(other.Compact().Bits);
}
