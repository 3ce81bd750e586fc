namespace AgentsSim.Cli.Conversing;

/// <summary>A line's bytes, which stand until the next is read. Those of a line that was too long are dropped.</summary>
internal sealed record Line(ReadOnlyMemory<byte> Bytes, int? ExceededLimit = null);

/// <summary>Splits a stream into lines, and never holds more of one than its limit.</summary>
internal sealed class LineReader(Stream input)
{
    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;

    /// <summary>One for the whole process, since it reads ahead.</summary>
    public static LineReader StandardInput => field ??= new(Console.OpenStandardInput());

    /// <summary>Null at the end of input. A last line needs no line break.</summary>
    public Line? Read(int longest)
    {
        (int searched, bool isTooLong) = (0, false);
        while (true)
        {
            int found = buffer.AsSpan((start + searched)..end).IndexOf((byte)'\n');
            if (found >= 0)
                return Take(searched + found, breakLength: 1);
            if (end - start > longest)
                (start, isTooLong) = (end, true);
            searched = end - start;
            if (!Fill())
                return searched > 0 || isTooLong ? Take(searched, breakLength: 0) : null;
        }

        Line Take(int length, int breakLength)
        {
            Line line = isTooLong || length > longest ? new(default, longest) : new(buffer.AsMemory(start, length));
            start += length + breakLength;
            return line;
        }
    }

    private bool Fill()
    {
        if (start > 0)
            buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
            Array.Resize(ref buffer, 2 * buffer.Length);
        int read = input.Read(buffer.AsSpan(end));
        end += read;
        return read > 0;
    }
}
