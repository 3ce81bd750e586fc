using System.Buffers;
using System.Runtime.InteropServices;
using MessagePack;

namespace AgentsSim.Protocol.Serialization;

/// <summary>Appends fields in MessagePack. An array of numbers is one block of their little-endian bytes.</summary>
internal readonly struct FieldWriter(IBufferWriter<byte> buffer)
{
    private delegate void Append<in T>(ref MessagePackWriter writer, T value) where T : allows ref struct;

    public FieldWriter Kind(int kind, IWireMessage message) => Int(kind).Int(message.Attempt);

    public FieldWriter Int(long value) => Put(value, static (ref writer, value) => writer.Write(value));

    public FieldWriter Real(double value) => Put(value, static (ref writer, value) => writer.Write(value));

    public FieldWriter Flag(bool value) => Put(value, static (ref writer, value) => writer.Write(value));

    public FieldWriter Text(string value) => Put(value, static (ref writer, value) => writer.Write(value));

    public FieldWriter Optional(long? value) => value is { } number ? Flag(true).Int(number) : Flag(false);

    public FieldWriter Array<T>(T[] values) where T : unmanaged =>
        Put<ReadOnlySpan<byte>>(MemoryMarshal.AsBytes(values.AsSpan()), static (ref writer, bytes) => writer.Write(bytes));

    public FieldWriter Texts(string[] values) => values.Aggregate(
        Put(values.Length, static (ref writer, count) => writer.WriteArrayHeader(count)), (fields, text) => fields.Text(text));

    private FieldWriter Put<T>(T value, Append<T> append) where T : allows ref struct
    {
        var writer = new MessagePackWriter(buffer);
        append(ref writer, value);
        writer.Flush();
        return this;
    }
}
