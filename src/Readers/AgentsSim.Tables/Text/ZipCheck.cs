using System.IO.Compression;
using System.IO.Hashing;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>
/// Compares the parts of a workbook or an .npz file with their checksums. <see cref="ZipArchive"/> does not, and would
/// hand out a damaged number as any other.
/// </summary>
internal static class ZipCheck
{
    public static void RequireSound(InputFile file)
    {
        using Stream stream = file.OpenSeekable();
        try
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
            // An entry never yields more than the length that it declares.
            file.RequireModestPacking(stream.Length, archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, 1L << 40)));
            if (archive.Entries.FirstOrDefault(entry => !entry.IsEncrypted && ChecksumOf(entry) != entry.Crc32) is { } damaged)
            {
                throw file.Error($"the file is damaged: its part {Wording.Quote(damaged.FullName)} does not match its " +
                    "checksum. Copy or save it again.");
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw file.Error("the file is damaged or cut short. Copy or save it again.", error);
        }
    }

    private static uint ChecksumOf(ZipArchiveEntry entry)
    {
        using Stream content = entry.Open();
        var checksum = new Crc32();
        checksum.Append(content);
        return checksum.GetCurrentHashAsUInt32();
    }
}
