using System.Security.Cryptography;
using AgentsSim.Core.SecureSums;

namespace AgentsSim.Protocol;

/// <summary>
/// The yes-or-no answers that the stopping rule needs. The regulator learns whether any party has raised a notice, but neither
/// which party nor how many.
/// </summary>
[Flags]
public enum Notice
{
    None = 0,

    /// <summary>Some agent rests off its target, held by a limit of the budget.</summary>
    HeldAtLimit = 1,

    /// <summary>A new goal begins with this round, and some agent is off its new target.</summary>
    OffNewTarget = 2,

    /// <summary>Some agent has yet to respond to anything that was sent since all came within the tolerance.</summary>
    BehindCalm = 4,

    /// <summary>Some agent has yet to respond to anything that was sent since none was unsettled.</summary>
    BehindRest = 8,

    /// <summary>Some agent's event has just taken effect.</summary>
    Event = 16,

    /// <summary>Some agent's event is still to come.</summary>
    EventAhead = 32,

    /// <summary>Some action is not finite, or has diverged.</summary>
    Runaway = 64,

    /// <summary>Some term of a cap's total is so large that the total could overflow. The round has no totals.</summary>
    Overflow = 128,
}

/// <summary>What a round comes to, for one party or for all together.</summary>
public sealed record Tally(int Unsettled, FixedPoint[] Totals, Notice Notices)
{
    public bool Has(Notice notice) => (Notices & notice) != 0;
}

/// <summary>The words of a share: the count of unsettled agents, the total of each cap, and each <see cref="Notice"/>.</summary>
public sealed class TotalsLayout(int caps)
{
    public static IReadOnlyList<Notice> Notices { get; } = [.. Enum.GetValues<Notice>().Where(notice => notice != Notice.None)];

    public int ShareBytes => Shares.BytesFor(Words);

    private int FirstNotice => 1 + caps;

    private int Words => FirstNotice + Notices.Count;

    /// <summary>Tells whether the regulator and a node mean the same totals.</summary>
    public static byte[] FingerprintOf(IEnumerable<double[]> capWeights) => Fingerprint.OfBytes(bytes =>
    {
        // Adding 0 turns −0 into 0, which is the same weight.
        foreach (double[] weights in capWeights)
            bytes.WriteValues(Array.ConvertAll(weights, weight => weight + 0.0));
    });

    public byte[] Mask(Party party, int round, Tally part)
    {
        var words = new FixedPoint[Words];
        words[0] = FixedPoint.From(part.Unsettled);
        part.Totals.CopyTo(words, 1);
        byte[] share = party.Mask(round, words);

        // Otherwise the totals would be those of the other parties alone.
        if (part.Has(Notice.Overflow))
            Spoil(share, first: 1, caps);
        for (int notice = 0; notice < Notices.Count; notice++)
        {
            if (part.Has(Notices[notice]))
                Spoil(share, FirstNotice + notice, count: 1);
        }
        return share;
    }

    /// <exception cref="MachineException">A share is missing, repeated, or from another round or attempt.</exception>
    public Tally Add(IReadOnlyCollection<byte[]> shares)
    {
        FixedPoint[] sums = Shares.Add(shares, Words);
        Notice raised = Notice.None;
        for (int notice = 0; notice < Notices.Count; notice++)
        {
            if (sums[FirstNotice + notice] != FixedPoint.Zero)
                raised |= Notices[notice];
        }
        return new((int)sums[0].ToDouble(), sums[1..FirstNotice], raised);
    }

    // A random word keeps the masks from cancelling. The sum is then uniform, however many parties have spoiled it.
    private static void Spoil(byte[] share, int first, int count) =>
        RandomNumberGenerator.Fill(share.AsSpan(first * Shares.WordBytes, count * Shares.WordBytes));
}
