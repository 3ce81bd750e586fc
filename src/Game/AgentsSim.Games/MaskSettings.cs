namespace AgentsSim.Games;

/// <summary>
/// Epsilon per masked parameter, and the difference to hide in each (q on the log scale); 0 leaves it unmasked.
/// </summary>
public sealed record MaskSettings(double Epsilon, double D = 0, double W = 0, double Q = 0)
{
    public int MaskedParameters => Math.Sign(D) + Math.Sign(W) + Math.Sign(Q);
}

/// <summary>The random bits that one agent masks its parameters with.</summary>
public sealed record AgentMask(MaskSettings Settings, byte[] Bits);
