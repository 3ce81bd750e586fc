using System.Buffers;
using System.Reflection;
using Parquet;
using Parquet.Meta;

namespace AgentsSim.Tables;

/// <summary>
/// The parts of the Parquet library that are needed here, but are not public. This is why its version is pinned. Another Thrift
/// parser could not stand in: the library's skips unknown fields in its own way, so only a trial of that very parser shows that
/// it will come to an end on a damaged footer.
/// </summary>
internal static class ParquetInternals
{
    /// <summary>The library is asynchronous only, and must not resume on the caller's scheduler while the caller waits.</summary>
    public static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    /// <summary>Parses one of the format's Thrift structures.</summary>
    public static T Parse<T>(Stream stream)
    {
        MethodInfo parse = typeof(T).GetMethod("Read", BindingFlags.Static | BindingFlags.NonPublic)!;
        return (T)parse.Invoke(null, [Activator.CreateInstance(parse.GetParameters()[0].ParameterType, stream)])!;
    }

    public static byte[] Decompress(CompressionCodec codec, byte[] packed, int length)
    {
        PropertyInfo compressor = typeof(ParquetReader).Assembly.GetType("Parquet.File.Compressor")!.GetProperty("Instance")!;
        MethodInfo decompress = compressor.PropertyType.GetMethod("Decompress")!;
        object[] arguments = [(CompressionMethod)codec, new MemoryStream(packed), length];
        using IMemoryOwner<byte> unpacked =
            Wait(() => ((ValueTask<IMemoryOwner<byte>>)decompress.Invoke(compressor.GetValue(null), arguments)!).AsTask());
        return unpacked.Memory.ToArray();
    }
}
