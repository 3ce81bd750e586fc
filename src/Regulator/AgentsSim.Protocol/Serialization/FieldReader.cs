using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MessagePack;

namespace AgentsSim.Protocol.Serialization;

/// <summary>Reads what <see cref="FieldWriter"/> wrote. A length is believed only if that many bytes follow.</summary>
internal ref struct FieldReader(byte[] bytes)
{
    private MessagePackReader reader = new(bytes);

    public bool End => reader.End;

    public int Int() => reader.ReadInt32();

    public long Long() => reader.ReadInt64();

    public double Real() => reader.ReadDouble();

    public bool Flag() => reader.ReadBoolean();

    public string Text() => reader.ReadString() ?? "";

    public long? Optional() => Flag() ? Long() : null;

    public T[] Array<T>() where T : unmanaged
    {
        if (reader.ReadBytes() is not { } block || block.Length % Unsafe.SizeOf<T>() != 0)
            throw new MessagePackSerializationException("An array ends within a number.");
        var values = new T[block.Length / Unsafe.SizeOf<T>()];
        block.CopyTo(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public string[] Texts()
    {
        string[] texts = new string[reader.ReadArrayHeader()];
        for (int i = 0; i < texts.Length; i++)
            texts[i] = Text();
        return texts;
    }
}
