using System.Buffers.Binary;

namespace AgentsSim.Core.SecureSums;

/// <summary>
/// A party to secure sums, from <see cref="PartyKey.Agree"/>. It hides its part of each total under masks that cancel when the
/// shares of all parties are added. A party that is alone has no masks, since its part is the total. Not thread-safe.
/// </summary>
public sealed class Party
{
    // Setting up a cipher costs as much as hundreds of blocks, so the masks of many rounds are drawn at once.
    private const int WordsDrawnAtOnce = 512;

    private readonly List<PairStream> streams;
    private long lastRound = -1;
    private UInt128[] masks = [];
    private long firstRoundDrawn;
    private int wordsInRound;

    internal Party(List<PairStream> streams) => this.streams = streams;

    /// <summary>This party's share of a round's totals, for <see cref="Shares.Add"/>.</summary>
    /// <param name="round">
    /// Any number from 0 that all parties use for this sum. It must grow from call to call, so that no mask covers two values.
    /// </param>
    /// <param name="parts">This party's part of each total.</param>
    public byte[] Mask(long round, ReadOnlySpan<FixedPoint> parts)
    {
        if (round <= lastRound)
        {
            throw new InvalidOperationException($"Round {round} is not after round {lastRound}, so a mask could repeat.");
        }

        RequireRoom(parts);
        lastRound = round;
        ReadOnlySpan<UInt128> ofRound = MasksOf(round, parts.Length + 1);
        byte[] share = new byte[ofRound.Length * Shares.WordBytes];
        for (int i = 0; i < ofRound.Length; i++)
        {
            // The last word masks a zero, by which the receiver sees that the masks have cancelled.
            UInt128 value = i < parts.Length ? (UInt128)parts[i].Units : UInt128.Zero;
            BinaryPrimitives.WriteUInt128LittleEndian(share.AsSpan(i * Shares.WordBytes), value + ofRound[i]);
        }

        return share;
    }

    // Shares are added modulo 2¹²⁸, where the receiver could not notice an overflow.
    private void RequireRoom(ReadOnlySpan<FixedPoint> parts)
    {
        Int128 room = Int128.MaxValue / (streams.Count + 1);
        foreach (FixedPoint part in parts)
        {
            if (part.Units > room || part.Units < -room)
            {
                throw new OverflowException("A party's part of a total is so large that the total could overflow.");
            }
        }
    }

    private ReadOnlySpan<UInt128> MasksOf(long round, int words)
    {
        if (words != wordsInRound || round - firstRoundDrawn >= masks.Length / words)
        {
            Draw(round, words);
        }

        return masks.AsSpan((int)(round - firstRoundDrawn) * words, words);
    }

    // A counter names the round, the length of its list and the place in it, so no two words share one.
    private void Draw(long firstRound, int words)
    {
        firstRoundDrawn = firstRound;
        wordsInRound = words;
        masks = new UInt128[Math.Max(1, WordsDrawnAtOnce / words) * words];
        byte[] counters = new byte[masks.Length * Shares.WordBytes];
        for (int i = 0; i < masks.Length; i++)
        {
            Span<byte> counter = counters.AsSpan(i * Shares.WordBytes);
            BinaryPrimitives.WriteInt64LittleEndian(counter, firstRound + (i / words));
            BinaryPrimitives.WriteInt32LittleEndian(counter[8..], words);
            BinaryPrimitives.WriteInt32LittleEndian(counter[12..], i % words);
        }

        byte[] scratch = new byte[counters.Length];
        foreach (PairStream stream in streams)
        {
            stream.ApplyTo(masks, counters, scratch);
        }
    }
}
