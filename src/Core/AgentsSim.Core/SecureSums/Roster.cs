using System.Security.Cryptography;

namespace AgentsSim.Core.SecureSums;

/// <summary>
/// The public keys of all parties to a sum, in an order that they share. Reading a key is slow, so parties in one process
/// should share a roster, which is thread-safe. It may be disposed once they have agreed.
/// </summary>
public sealed class Roster : IDisposable
{
    private readonly byte[][] encoded;
    private readonly List<ECDiffieHellmanPublicKey> keys = [];
    private readonly byte[] digest;
    private readonly Lock gate = new();

    /// <exception cref="MachineException">A key is malformed, or is listed twice.</exception>
    public Roster(IEnumerable<byte[]> publicKeys)
    {
        encoded = [.. publicKeys];
        if (encoded.DistinctBy(Convert.ToHexString).Count() != encoded.Length)
        {
            throw new MachineException("Two parties to a secure sum have the same public key. Start the run again.");
        }

        keys.AddRange(encoded.Select(Read));
        digest = SHA256.HashData([.. encoded.SelectMany(key => key)]);
    }

    public int Count => encoded.Length;

    public void Dispose() => keys.ForEach(key => key.Dispose());

    internal int PositionOf(byte[] publicKey)
    {
        int position = Array.FindIndex(encoded, key => key.AsSpan().SequenceEqual(publicKey));
        return position >= 0
            ? position
            : throw new MachineException("The list of public keys for a secure sum lacks this party's own. Start the run again.");
    }

    // The whole roster goes into each key, so parties that were told different rosters have no masks that cancel.
    internal byte[] PairKey(ECDiffieHellman ownPair, int own, int other)
    {
        byte[] secret;
        lock (gate)
        {
            secret = ownPair.DeriveRawSecretAgreement(keys[other]);
        }

        string purpose = FormattableString.Invariant($"AgentsSim secure sum 1/{Math.Min(own, other)}/{Math.Max(own, other)}");
        byte[] key = HKDF.DeriveKey(HashAlgorithmName.SHA256, secret, 32, digest, Encoding.ASCII.GetBytes(purpose));
        CryptographicOperations.ZeroMemory(secret);
        return key;
    }

    private static ECDiffieHellmanPublicKey Read(byte[] publicKey)
    {
        const string Malformed = "A party to a secure sum sent a public key that is not a P-256 key. Start the run again.";
        try
        {
            using var reader = ECDiffieHellman.Create();
            reader.ImportSubjectPublicKeyInfo(publicKey, out int read);
            bool onCurve = reader.ExportParameters(false).Curve.Oid?.Value == ECCurve.NamedCurves.nistP256.Oid.Value;
            return onCurve && read == publicKey.Length ? reader.PublicKey : throw new MachineException(Malformed);
        }
        catch (CryptographicException cause)
        {
            throw new MachineException(Malformed, cause);
        }
    }
}
