using System.Buffers.Binary;

namespace AgentsSim.Core.SecureSums;

/// <summary>
/// The receiving end of a secure sum, which needs no key. A share is a little-endian word of 128 bits for each total, and one
/// more as a check. Adding the shares of all parties, word by word and modulo 2¹²⁸, gives the totals and a zero.
/// </summary>
public static class Shares
{
    public const int WordBytes = 16;

    /// <summary>The size of a share of so many totals.</summary>
    public static int BytesFor(int totals) => (totals + 1) * WordBytes;

    /// <summary>The totals of a round, from one share of each party, in any order.</summary>
    /// <exception cref="MachineException">A share is missing, repeated, or from another round or attempt.</exception>
    public static FixedPoint[] Add(IReadOnlyCollection<byte[]> shares, int totals)
    {
        if (shares.Count == 0 || shares.Any(share => share.Length != BytesFor(totals)))
        {
            throw DoNotAddUp();
        }

        var sums = new UInt128[totals + 1];
        foreach (byte[] share in shares)
        {
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += BinaryPrimitives.ReadUInt128LittleEndian(share.AsSpan(i * WordBytes));
            }
        }

        return sums[totals] == UInt128.Zero
            ? [.. sums.Take(totals).Select(sum => new FixedPoint((Int128)sum))]
            : throw DoNotAddUp();
    }

    private static MachineException DoNotAddUp() => new(
        "The shares of a secure sum do not add up: one is missing, repeated, or from another round or attempt. Run again.");
}
