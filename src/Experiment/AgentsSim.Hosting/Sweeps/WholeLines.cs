using System.Text;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>Reads a file that may still be growing, or whose last line was torn.</summary>
internal static class WholeLines
{
    /// <summary>The lines that have their end, each with the position after it.</summary>
    public static IEnumerable<(string Text, long End)> Of(string path, long start = 0)
    {
        using var input = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        using var line = new MemoryStream();
        input.Position = start;
        for (int next; (next = input.ReadByte()) >= 0;)
        {
            if (next != '\n')
            {
                line.WriteByte((byte)next);
                continue;
            }
            string text = Encoding.UTF8.GetString(line.GetBuffer(), 0, (int)line.Length);
            yield return (text.TrimStart('\uFEFF').TrimEnd('\r'), input.Position);
            line.SetLength(0);
        }
    }
}
