using System.Security.Cryptography;

namespace AgentsSim.Core.SecureSums;

/// <summary>
/// One party's key pair for one attempt. It is drawn from the system's generator, is never stored, and serves for one agreement.
/// </summary>
public sealed class PartyKey : IDisposable
{
    private readonly ECDiffieHellman pair = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256);
    private bool spent;

    public PartyKey() => PublicKey = pair.ExportSubjectPublicKeyInfo();

    /// <summary>What the other parties need. Anyone may see it.</summary>
    public byte[] PublicKey { get; }

    /// <summary>Agrees a key with every other party of the roster, and then destroys the private key.</summary>
    /// <exception cref="MachineException">The roster does not hold this party's public key.</exception>
    public Party Agree(Roster roster)
    {
        // A second party from the same keys would draw the same masks.
        ObjectDisposedException.ThrowIf(spent, this);
        int own = roster.PositionOf(PublicKey);
        var streams = new List<PairStream>();
        for (int other = 0; other < roster.Count; other++)
        {
            if (other != own)
            {
                streams.Add(new PairStream(roster.PairKey(pair, own, other), adds: own < other));
            }
        }

        Dispose();
        return new Party(streams);
    }

    public void Dispose()
    {
        spent = true;
        pair.Dispose();
    }
}
