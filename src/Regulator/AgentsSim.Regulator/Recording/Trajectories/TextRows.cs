using System.Buffers;
using System.Text;

namespace AgentsSim.Regulator.Recording;

/// <summary>A text file that grows by rows and can be resumed. Only whole rows reach the file. Not thread-safe.</summary>
internal sealed class TextRows : IDisposable
{
    private const int FlushBytes = 1 << 16;

    private readonly ResumableFile file;
    private readonly ArrayBufferWriter<byte> rows = new();
    private long length;

    /// <summary>Makes an empty file or, given what <see cref="Save"/> wrote, drops whatever was written after that.</summary>
    public TextRows(string path, BinaryReader? state)
    {
        file = ResumableFile.Open(path, state);
        length = file.Stream.Position;
    }

    /// <summary>The end of the open row, in UTF-8.</summary>
    public IBufferWriter<byte> Row => rows;

    public void Append(string text) => Encoding.UTF8.GetBytes(text, rows);

    public void EndRow()
    {
        Append("\n");
        if (rows.WrittenCount >= FlushBytes)
            Flush();
    }

    public void Save(BinaryWriter state)
    {
        Flush();
        file.SaveMark(state, length);
    }

    public void Flush()
    {
        file.Change(() => file.Stream.Write(rows.WrittenSpan), repair: () => file.CutTo(length));
        length += rows.WrittenCount;
        rows.ResetWrittenCount();
    }

    /// <summary>Closes the file, with the last rows if the disk takes them. Call <see cref="Flush"/> to be sure.</summary>
    public void Dispose()
    {
        try
        {
            if (rows.WrittenCount > 0 && file.Stream.CanWrite)
                Flush();
        }
        catch (MachineException)
        {
            // Throwing here would hide the failure that is ending the run.
        }
        file.Dispose();
    }
}
