using System.IO.Compression;

namespace AgentsSim.Tables;

/// <summary>
/// Finds out whether gzip data are whole. <see cref="GZipStream"/> takes data that were cut short for shorter data, and
/// its switch against that holds for the whole process and is read only once. So one more gzip member is put after the
/// data: it is unpacked only if they ended where a member ends.
/// </summary>
internal static class GzipCheck
{
    private static ReadOnlySpan<byte> EndMark => "Here the gzip data end. Here the gzip data end."u8;

    /// <param name="packed">The data, from their start.</param>
    /// <param name="onProgress">Is told how many bytes have been unpacked so far.</param>
    public static bool IsWhole(Stream packed, Action<long> onProgress)
    {
        using var source = new Followed(packed, PackedEndMark());
        using var gzip = new GZipStream(source, CompressionMode.Decompress);
        byte[] buffer = new byte[1 << 16];
        byte[] tail = [];
        long unpacked = 0;
        try
        {
            for (int read; (read = gzip.Read(buffer)) > 0;)
            {
                unpacked += read;
                onProgress(unpacked);
                tail = [.. tail.TakeLast(EndMark.Length), .. buffer.AsSpan(..read)[Math.Max(0, read - EndMark.Length)..]];
            }
        }
        catch (InvalidDataException)
        {
            return false;
        }
        // Padding after the last member ends the unpacking before the mark is asked for.
        return !source.FirstHasEnded || tail.AsSpan().EndsWith(EndMark);
    }

    private static MemoryStream PackedEndMark()
    {
        var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Optimal, leaveOpen: true))
            gzip.Write(EndMark);
        member.Position = 0;
        return member;
    }

    /// <summary>One stream, and then another.</summary>
    private sealed class Followed(Stream first, Stream second) : Stream
    {
        public bool FirstHasEnded { get; private set; }

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = first.Read(buffer, offset, count);
            if (read > 0 || count == 0)
                return read;
            FirstHasEnded = true;
            return second.Read(buffer, offset, count);
        }

        public override void Flush() => first.Flush();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
