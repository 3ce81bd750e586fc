namespace AgentsSim.Protocol.Settings;

/// <summary>
/// Gilbert's channel: a link is good or bad, and loses the messages that it carries while bad. It stays bad for
/// <paramref name="length"/> messages on average, and is bad for a given share of all. Pure: no link keeps a state.
/// </summary>
/// <remarks>
/// At each message such a chain either forgets its past and draws a new state, or else keeps its state (or swaps it, if bursts
/// are shorter than chance would make them). So it is enough to find the last message at which it forgot.
/// </remarks>
public sealed class Bursts(double length, RandomKey key)
{
    public const string Feature = "burst";

    // A chain that only ever swaps must still have begun somewhere.
    private const double LeastForgetting = 1e-9;

    private readonly RandomKey gaps = key.Derive("gaps");
    private readonly RandomKey states = key.Derive("states");

    public static Bounds Lengths { get; } = new(1, 1e6);

    /// <summary>At least one message arrives between two bursts, so shorter ones cannot make up this share.</summary>
    public static double ShortestFor(double loss) => loss < 1 ? loss / (1 - loss) : 1;

    /// <summary>Whether the link loses its message of this number.</summary>
    public bool IsLost(long message, int receiver, int sender, double loss)
    {
        if (loss >= 1)
            return true;
        double staysBad = 1 - (1 / length);
        double turnsBad = Math.Min(1, ShortestFor(loss) / length);
        double forgets = Math.Max(LeastForgetting, 1 - Math.Abs(staysBad - turnsBad));
        long last = LastForgetting(message, new(gaps.Bits(receiver, sender)), forgets);
        bool wasBad = states.Unit(receiver, sender, last) < Math.Min(staysBad, turnsBad) / forgets;
        bool hasSwapped = turnsBad > staysBad && long.IsOddInteger(message - last);
        return wasBad != hasSwapped;
    }

    // The messages are cut into blocks with about one forgetting each. Gaps are geometric, so each block can draw its own,
    // backwards from its end, and the work does not grow with the length of a burst.
    private static long LastForgetting(long message, RandomKey link, double chance)
    {
        long size = (long)Math.Ceiling(1 / chance);
        double logOfMiss = Math.Log(1 - chance);
        for (long block = (message / size) + (message % size < 0 ? -1 : 0); ; block--)
        {
            long first = block * size;
            long at = first + size;
            for (int draw = 0; at >= first; draw++)
            {
                if (at <= message && draw > 0)
                    return at;
                at -= 1 + (long)(Math.Log(1 - link.Unit(block, draw)) / logOfMiss);
            }
        }
    }
}
