using Parquet;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// Streams back, exactly, the rounds that this program wrote. Users'
/// own logs go through the log reader instead.
/// </summary>
public static class TrajectoryReader
{
    private const string LeadingColumns = "round,episode,phase,";

    /// <summary>
    /// The run's trajectory file, or null when it recorded only a summary
    /// or was killed before any round reached it.
    /// </summary>
    public static string? Find(RunFolder folder) =>
        Array.Find([folder.TrajectoryCsv, folder.TrajectoryParquet], path => new FileInfo(path) is { Exists: true, Length: > 0 });

    /// <summary>Reads a trajectory or a regulator's log. A last row that a crash cut short is left out.</summary>
    public static IEnumerable<RoundRecord> Read(string path) => Path.GetExtension(path) switch
    {
        ".parquet" => ReadParquet(path),
        ".npy" => ReadNpy(path),
        _ => ReadCsv(path),
    };

    private static IEnumerable<RoundRecord> ReadNpy(string path)
    {
        using FileStream stream = OpenShared(path);
        foreach (RoundRecord round in NpyRounds.Read(stream) ?? throw NotAsWritten(path))
            yield return round;
    }

    private static IEnumerable<RoundRecord> ReadCsv(string path)
    {
        using FileStream stream = OpenShared(path);
        bool endsWhole = EndsWithLineBreak(stream);
        using var text = new StreamReader(stream, bufferSize: 1 << 16);
        int agents = CountAgents(text) ?? throw NotAsWritten(path + ", line 1");
        for (long row = 2; text.ReadLine() is { } line; row++)
        {
            RoundRecord? round = ParseRow(line, agents);
            // A last row without its line break may lack digits, unless it ends in empty cells.
            bool cut = !endsWhole && text.Peek() < 0 && round is not { Interventions: null };
            if (line.Length > 0 && !cut)
                yield return round ?? throw NotAsWritten($"{path}, line {row}");
        }
    }

    private static bool EndsWithLineBreak(FileStream stream)
    {
        stream.Position = Math.Max(0, stream.Length - 1);
        int last = stream.ReadByte();
        stream.Position = 0;
        return last == '\n';
    }

    // Names may hold commas and line breaks, inside quotes.
    private static int? CountAgents(StreamReader text)
    {
        char[] start = new char[LeadingColumns.Length];
        if (!start.AsSpan(0, text.ReadBlock(start)).SequenceEqual(LeadingColumns))
            return null;
        (int columns, bool quoted) = (1, false);
        for (int c = text.Read(); c >= 0 && (quoted || c is not ('\n' or '\r')); c = text.Read())
        {
            quoted ^= c == '"';
            columns += c == ',' && !quoted ? 1 : 0;
        }
        return columns % 2 == 0 ? columns / 2 : null;
    }

    private static RoundRecord? ParseRow(ReadOnlySpan<char> line, int agents)
    {
        if (line.Count(',') != 2 + (2 * agents))
            return null;
        try
        {
            long round = long.Parse(NextCell(ref line), CultureInfo.InvariantCulture);
            int episode = int.Parse(NextCell(ref line), CultureInfo.InvariantCulture);
            Phase phase = PhaseLabels.Parse(NextCell(ref line));
            double[] actions = Numbers(ref line, agents);
            return new(round, episode, phase, actions, line.ContainsAnyExcept(',') ? Numbers(ref line, agents) : null);
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return null;
        }
    }

    private static double[] Numbers(ref ReadOnlySpan<char> line, int count)
    {
        double[] values = new double[count];
        for (int n = 0; n < count; n++)
            values[n] = double.Parse(NextCell(ref line), NumberStyles.Float, CultureInfo.InvariantCulture);
        return values;
    }

    private static ReadOnlySpan<char> NextCell(ref ReadOnlySpan<char> line)
    {
        int comma = line.IndexOf(',');
        ReadOnlySpan<char> cell = comma < 0 ? line : line[..comma];
        line = comma < 0 ? [] : line[(comma + 1)..];
        return cell;
    }

    private static IEnumerable<RoundRecord> ReadParquet(string path)
    {
        T Wait<T>(Func<Task<T>> read)
        {
            try
            {
                return Task.Run(read).GetAwaiter().GetResult();
            }
            // A damaged file can fail the library in any way.
            catch (Exception error) when (error is not (InputException or OutOfMemoryException))
            {
                throw NotAsWritten(path, error);
            }
        }
        using FileStream stream = OpenShared(path);
        ParquetReader reader = Wait(() => ParquetReader.CreateAsync(stream));
        for (int group = 0; group < reader.RowGroupCount; group++)
        {
            foreach (RoundRecord round in Wait(() => ParquetLayout.ReadGroupAsync(path, reader, group)))
                yield return round;
        }
    }

    private static FileStream OpenShared(string path) => File.Exists(path)
        ? new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
        : throw new InputException($"{path}: no such file. Check the path.");

    private static InputException NotAsWritten(string where, Exception? cause = null) =>
        new($"{where}: this is not as the run wrote it; it was edited, saved by another program, or cut off. " +
            "Restore the file, resume the run if it was cut off, or run it again.", cause);
}
