using System.Buffers.Binary;

namespace AgentsSim.Tables.Matrices;

/// <summary>How a number is stored, in NumPy's terms.</summary>
/// <param name="Kind">f for floating point, i for signed, u for unsigned, b for true or false.</param>
/// <param name="Size">In bytes.</param>
internal readonly record struct NumberType(char Kind, int Size)
{
    public bool IsReal => this is ('b', 1) or ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8 or 12 or 16);

    /// <summary>The number in these little-endian bytes.</summary>
    public double Decode(ReadOnlySpan<byte> bytes) => this switch
    {
        ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
        ('f', 2) => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
        ('f', _) => LongDouble(bytes),
        ('i', 8) => BinaryPrimitives.ReadInt64LittleEndian(bytes),
        ('i', 4) => BinaryPrimitives.ReadInt32LittleEndian(bytes),
        ('i', 2) => BinaryPrimitives.ReadInt16LittleEndian(bytes),
        ('i', _) => (sbyte)bytes[0],
        ('u', 8) => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        ('u', 4) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
        ('u', 2) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
        ('u', _) => bytes[0],
        _ => bytes[0] == 0 ? 0 : 1,
    };

    // The 80 bits of x86, then padding. ARM gives the same name to IEEE's 128 bits, whose exponent lies in that padding.
    private static double LongDouble(ReadOnlySpan<byte> bytes)
    {
        const int Bias = 16383, NotFinite = 0x7fff;
        ulong significand = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        int exponent = BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]) & NotFinite;
        int padding = BinaryPrimitives.ReadUInt16LittleEndian(bytes[^2..]) & NotFinite;
        bool isOrdinary = significand >> 63 == 1 && Math.Abs(exponent - Bias) < 100;
        if (!isOrdinary && Math.Abs(padding - Bias) < 100)
            throw new NotSupportedException("its long doubles are not those of x86; convert them with astype(float)");
        double size = exponent == NotFinite ? double.NaN : Math.ScaleB(significand, exponent - Bias - 63);
        return bytes[9] < 0x80 ? size : -size;
    }
}
