using System.Buffers.Binary;
using System.Security.Cryptography;

namespace AgentsSim.Core.SecureSums;

/// <summary>The masks of one pair of parties: AES-256 in counter mode. One adds them, and the other subtracts them.</summary>
internal sealed class PairStream(byte[] key, bool adds)
{
    /// <summary>Applies to each of <paramref name="masks"/> the encryption of its block of <paramref name="counters"/>.</summary>
    public void ApplyTo(Span<UInt128> masks, ReadOnlySpan<byte> counters, Span<byte> scratch)
    {
        using var cipher = Aes.Create();
        cipher.Key = key;
        cipher.EncryptEcb(counters, scratch, PaddingMode.None);
        for (int i = 0; i < masks.Length; i++)
        {
            UInt128 word = BinaryPrimitives.ReadUInt128LittleEndian(scratch[(i * Shares.WordBytes)..]);
            masks[i] = adds ? masks[i] + word : masks[i] - word;
        }
    }
}
