using System.Buffers.Binary;
using System.Security.Cryptography;

namespace AgentsSim.Core;

/// <summary>
/// A source of draws that are pure functions of their coordinates, such as (agent, round), so that no result depends
/// on the order of drawing. Thread-safe. Draws are fast, not cryptographic; <see cref="Derive"/> is one-way.
/// </summary>
public readonly record struct RandomKey(ulong Value)
{
    public static RandomKey FromSeed(long seed, string purpose) => new RandomKey(unchecked((ulong)seed)).Derive(purpose);

    public RandomKey Derive(string purpose)
    {
        byte[] text = Encoding.UTF8.GetBytes(Value.ToString(CultureInfo.InvariantCulture) + "/" + purpose);
        return new(BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(text)));
    }

    public ulong Bits(long a, long b = 0, long c = 0) => Mix(Mix(Mix(Value, a), b), c);

    /// <summary>Uniform on [0, 1).</summary>
    public double Unit(long a, long b = 0, long c = 0) => (Bits(a, b, c) >> 11) * (1.0 / (1UL << 53));

    /// <summary>Standard normal, by the method of Box and Muller.</summary>
    public double Normal(long a, long b = 0, long c = 0)
    {
        var draw = new RandomKey(Bits(a, b, c));
        return Math.Sqrt(-2 * Math.Log(1 - draw.Unit(0))) * double.CosPi(2 * draw.Unit(1));
    }

    /// <summary>Uniform on 0 … <paramref name="count"/> − 1.</summary>
    public int Below(int count, long a, long b = 0, long c = 0) => (int)Math.BigMul(Bits(a, b, c), (ulong)count, out _);

    // The SplitMix64 output function, applied once per coordinate.
    private static ulong Mix(ulong state, long coordinate)
    {
        ulong z = state + (0x9E3779B97F4A7C15UL * ((ulong)coordinate + 1));
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9UL;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EBUL;
        return z ^ (z >> 31);
    }
}
