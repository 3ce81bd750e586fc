using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace AgentsSim.Tables;

/// <summary>
/// The stream that the Parquet library reads from. On a damaged file the library would take the −1 at the end of an
/// ordinary stream for data and read forever, or follow nested lists until the stack overflows.
/// </summary>
internal sealed class ParquetGuard(Stream inner) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => inner.Length;

    public override long Position { get => inner.Position; set => inner.Position = value; }

    /// <summary>
    /// The library parses the footer from a copy, out of this stream's reach. So its parser, which is not public, is
    /// tried on the footer here first. Throws if the footer is damaged.
    /// </summary>
    public void RequireSoundFooter()
    {
        Span<byte> tail = stackalloc byte[8];
        Seek(-tail.Length, SeekOrigin.End);
        ReadExactly(tail);
        Seek(-tail.Length - BinaryPrimitives.ReadUInt32LittleEndian(tail), SeekOrigin.End);
        ParquetInternals.Parse<FileMetaData>(this);
    }

    public override int ReadByte()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return inner.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();
    }

    public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

    public override int Read(Span<byte> buffer) => inner.Read(buffer);

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush() => inner.Flush();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
