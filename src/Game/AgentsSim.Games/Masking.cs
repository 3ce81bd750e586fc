using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace AgentsSim.Games;

/// <summary>
/// The Laplace mechanism on an agent's own parameters. A mask is a pure function of the secret, the settings and the
/// agent, so a restart draws the same one: a fresh mask each time could be averaged away.
/// </summary>
public static class Masking
{
    public const int SecretBytes = 32;

    // The grid is this many halvings finer than the noise, so it adds 0.002% to the noise at most.
    private const int GridBits = 16;
    private const double FinestNoise = 1e-100;

    // Keeps a masked q finite and positive under any epsilon. Clamping the result costs no privacy.
    private const double LargestLogQ = 200;

    /// <summary>A repeatable secret for experiments. Whoever knows or guesses the seed can remove the masks.</summary>
    public static byte[] SecretFromSeed(long seed) =>
        SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"mask secret/{seed}")));

    /// <summary>A secret from the system's generator, which nothing else determines.</summary>
    public static byte[] RandomSecret() => RandomNumberGenerator.GetBytes(SecretBytes);

    /// <summary>One agent's share of the secret. It tells nothing of any other agent's.</summary>
    public static AgentMask For(MaskSettings mask, ReadOnlySpan<byte> secret, int agent)
    {
        if (secret.IsEmpty)
            throw new ArgumentException("Anyone could remove the masks of a node that has not drawn its secret.", nameof(secret));
        // The settings enter too: the same noise at two scales would give the true value away.
        ReadOnlySpan<double> coordinates = [agent, mask.Epsilon, mask.D, mask.W, mask.Q];
        Span<byte> message = stackalloc byte[coordinates.Length * sizeof(double)];
        for (int i = 0; i < coordinates.Length; i++)
            BinaryPrimitives.WriteDoubleLittleEndian(message[(i * sizeof(double))..], coordinates[i]);
        return new(mask, HMACSHA256.HashData(secret, message));
    }

    /// <summary>
    /// Fresh bits for a value that an event sets. The same value gets the same, so nothing can be averaged away.
    /// </summary>
    public static AgentMask ForNewValue(AgentMask own, double value)
    {
        Span<byte> message = stackalloc byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleLittleEndian(message, value);
        return own with { Bits = HMACSHA256.HashData(own.Bits, message) };
    }

    /// <summary>The payoff that the agent plays with in place of <paramref name="truth"/>.</summary>
    public static Payoff Apply(Payoff truth, AgentMask own)
    {
        MaskSettings mask = own.Settings;
        ReadOnlySpan<byte> bits = own.Bits;
        double q = mask.Q == 0
            ? truth.Q
            : Math.Exp(Math.Clamp(Hide(Math.Log(truth.Q), mask.Q, mask.Epsilon, bits), -LargestLogQ, LargestLogQ));
        return new(q, Hide(truth.W, mask.W, mask.Epsilon, bits[8..]), Hide(truth.D, mask.D, mask.Epsilon, bits[16..]));
    }

    /// <summary>What whoever holds an agent's mask makes of its masked payoff: the truth, to within a step of the grid.</summary>
    public static Payoff Remove(Payoff masked, AgentMask own)
    {
        Payoff noise = Apply(new(1, 0, 0), own);
        return new(masked.Q / noise.Q, masked.W - noise.W, masked.D - noise.D);
    }

    // Value and noise are both rounded to a public grid, because the last bits of a plain floating-point sum tell
    // which values it can have come from. Rounding widens the difference by one step, which the scale allows for.
    private static double Hide(double value, double difference, double epsilon, ReadOnlySpan<byte> bits)
    {
        if (difference == 0)
            return value;
        double step = Math.ScaleB(1, Math.ILogB(Math.Max(Math.Min(difference, difference / epsilon), FinestNoise)) - GridBits);
        double noise = (difference + step) / epsilon * StandardLaplace(BinaryPrimitives.ReadUInt64LittleEndian(bits));
        return (Math.Round(value / step) + Math.Round(noise / step)) * step;
    }

    private static double StandardLaplace(ulong bits)
    {
        double size = -Math.Log(Math.ScaleB((bits >> 1) + 1, -63));
        return (bits & 1) == 0 ? size : -size;
    }
}
