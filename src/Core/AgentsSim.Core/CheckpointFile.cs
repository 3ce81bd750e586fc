using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace AgentsSim.Core;

/// <summary>
/// The envelope of a checkpoint: a signature, the format version, a fingerprint of the setup that it belongs to, the
/// state, and a SHA-256 of all that. Numbers are little-endian.
/// </summary>
public static partial class CheckpointFile
{
    /// <summary>The subfolder of a run that holds them.</summary>
    public const string Folder = "checkpoints";

    private const string StartOver = "Delete the run's checkpoints folder to play the same trajectory again from round 0.";

    private static ReadOnlySpan<byte> Signature => "AgentsSim checkpoint\n"u8;

    /// <summary>A checkpoint that bears its round, because it is written before the regulator commits to it.</summary>
    public static string PathOf(string folder, string name, long round) =>
        Path.Combine(folder, FormattableString.Invariant($"{name}.{round}.checkpoint"));

    /// <summary>Deletes the checkpoints of that name, but for those of two rounds.</summary>
    public static void DeleteOthers(string folder, string name, long round, long keep)
    {
        string[] kept = [PathOf(folder, name, round), PathOf(folder, name, keep)];
        foreach (string other in Directory.GetFiles(folder, $"{name}.*.checkpoint").Except(kept))
            OwnFiles.Delete(other);
    }

    public static void Write(string path, int version, byte[] fingerprint, Action<BinaryWriter> writeState)
    {
        try
        {
            AtomicFile.Write(path, stream =>
            {
                using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
                writer.Write(Signature);
                writer.Write(version);
                writer.Write(fingerprint);
                writeState(writer);
                writer.Write(Checksum(stream, stream.Length));
            }, ownerOnly: true);
        }
        catch (IOException error)
        {
            throw new MachineException(
                $"cannot write the checkpoint {path}: {error.Message.TrimEnd('.')}. Make room on the disk. " +
                "The last checkpoint is intact.", error);
        }
    }

    /// <summary>
    /// Both functions are given the version that the file has. With <paramref name="isMasked"/>, the setup has a secret too.
    /// </summary>
    public static T Read<T>(
        string path, int newest, Func<int, byte[]> fingerprintOf, Func<BinaryReader, int, T> readState, bool isMasked = false)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: this checkpoint is missing. {StartOver}");
        using var reader = new BinaryReader(File.OpenRead(path));
        Stream stream = reader.BaseStream;
        long length = stream.Length - SHA256.HashSizeInBytes;
        if (length < Signature.Length || !Checksum(stream, length).SequenceEqual(reader.ReadBytes(SHA256.HashSizeInBytes)))
            throw new InputException($"{path}: this checkpoint is damaged (its checksum is wrong). {StartOver}");
        stream.Position = Signature.Length;
        int version = reader.ReadInt32();
        JsonFile.RequireKnownVersion(path, version, newest);
        byte[] fingerprint = fingerprintOf(version);
        if (!reader.ReadBytes(fingerprint.Length).SequenceEqual(fingerprint))
        {
            string cause = isMasked
                ? "another scenario, or to another secret for the masks. Restore the one that was changed"
                : "another scenario. Undo the change to the scenario";
            throw new InputException($"{path}: this checkpoint belongs to {cause}. Or: {StartOver}");
        }
        return readState(reader, version);
    }

    /// <summary>Null if the file is missing, or too short to have one.</summary>
    public static int? VersionOf(string path)
    {
        int length = Signature.Length + sizeof(int);
        if (Paths.StartOf(path, length) is not { } start || start.Length < length)
            return null;
        return BinaryPrimitives.ReadInt32LittleEndian(Encoding.Latin1.GetBytes(start[Signature.Length..]));
    }

    public static void WriteValues<T>(this BinaryWriter writer, T[] values) where T : unmanaged
    {
        writer.Write(values.Length);
        writer.BaseStream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadValues<T>(this BinaryReader reader) where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteRows(this BinaryWriter writer, IReadOnlyCollection<double[]> rows)
    {
        writer.Write(rows.Count);
        foreach (double[] row in rows)
            writer.WriteValues(row);
    }

    public static double[][] ReadRows(this BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadValues<double>())];

    internal static bool IsNamed(string path) => Name().IsMatch(Path.GetFileName(path));

    /// <summary>By its name and its signature, even if it is cut short or damaged further on.</summary>
    internal static bool IsOurs(string path) => IsNamed(path)
        && Paths.StartOf(path, Signature.Length) is { } start && Signature.StartsWith(Encoding.Latin1.GetBytes(start));

    // The first release staged a checkpoint under its name and ".partial".
    [GeneratedRegex(@"^(regulator|(record|node-[0-9]+|meters-[0-9]+)\.[0-9]+)\.checkpoint(\.partial)?$")]
    private static partial Regex Name();

    // Leaves the stream just past the hashed part.
    private static byte[] Checksum(Stream stream, long length)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[1 << 16];
        for (stream.Position = 0; stream.Position < length;)
        {
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - stream.Position));
            stream.ReadExactly(part);
            hash.AppendData(part);
        }
        return hash.GetHashAndReset();
    }
}
