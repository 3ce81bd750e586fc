using System.Buffers.Binary;

namespace AgentsSim.Tables.Matrices;

/// <summary>Reads forward through at most <paramref name="length"/> bytes. A claimed size is checked before its use.</summary>
internal sealed class ByteReader(Stream stream, long length, InputFile file)
{
    private const int BufferSize = 1 << 16;
    private const int LongestHeader = 1 << 20;

    public bool BigEndian { get; set; }

    public long Position { get; private set; }

    public uint ReadUInt32()
    {
        byte[] bytes = ReadBytes(sizeof(uint));
        return BigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    /// <summary>For names and headers, which are short.</summary>
    public byte[] ReadBytes(long count)
    {
        Advance(count);
        byte[] bytes = count <= LongestHeader ? new byte[count] : throw new InvalidDataException("a header is too long");
        stream.ReadExactly(bytes);
        return bytes;
    }

    public double[] ReadNumbers(NumberType type, long count)
    {
        if (count > StoredMatrix.MostNumbers)
            throw file.Error($"{StoredMatrix.TooLarge} Save a network as a sparse matrix, or use a part of the data.");
        Advance(count * type.Size);
        double[] values = GC.AllocateUninitializedArray<double>((int)count);
        byte[] buffer = new byte[Math.Min(count, BufferSize / type.Size) * type.Size];
        for (int done = 0; done < count;)
        {
            Span<byte> block = buffer.AsSpan(0, (int)Math.Min(buffer.Length, (count - done) * type.Size));
            stream.ReadExactly(block);
            for (; !block.IsEmpty; block = block[type.Size..])
            {
                Span<byte> number = block[..type.Size];
                if (BigEndian)
                    number.Reverse();
                values[done++] = type.Decode(number);
            }
        }
        return values;
    }

    public void SkipTo(long position)
    {
        long count = position >= Position ? position - Position : throw new InvalidDataException("a part overruns its length");
        Advance(count);
        if (stream.CanSeek)
        {
            stream.Seek(count, SeekOrigin.Current);
            return;
        }
        byte[] buffer = new byte[Math.Min(count, BufferSize)];
        for (; count > 0; count -= buffer.Length)
            stream.ReadExactly(buffer, 0, (int)Math.Min(count, buffer.Length));
    }

    private void Advance(long count) => Position += count <= length - Position ? count : throw new EndOfStreamException();
}
