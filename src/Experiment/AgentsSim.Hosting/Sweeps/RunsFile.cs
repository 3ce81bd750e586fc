using System.Text;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>
/// Appends to <c>runs.csv</c>: one line a run, in the order of the runs. Each line goes to the system at once, so a killed
/// sweep loses at most a torn last line, and the file is its own checkpoint.
/// </summary>
public sealed class RunsFile : IDisposable
{
    /// <summary>The status of a run whose own draws made the scenario invalid.</summary>
    public const string InvalidStatus = "invalid";

    // How many of the last columns a file may lack: none, or those added since an earlier release began it. It is carried on
    // without them.
    private static readonly int[] LackedColumns = [0, 7, 9, 12];

    private static readonly (string Name, Func<RunSummary, object?> Value)[] Fields =
    [
        ("status", run => StatusName(run.Status)),
        ("settled_round", run => run.SettledRound),
        ("final_error", run => run.FinalError),
        ("certified", run => run.Certified),
        ("start_certified", run => run.StartCertified),
        ("agents", run => run.Agents),
        ("probe_rounds", run => run.ProbeRounds),
        ("probe_episodes", run => run.ProbeEpisodes),
        ("steer_rounds", run => run.SteerRounds),
        ("saturated_rounds", run => run.SaturatedRounds),
        ("agent_updates", run => run.AgentUpdates),
        ("repeatable", run => run.Repeatable),
        ("reason", run => run.Reason),
        ("why_not_certified", run => run.WhyNotCertified),
        ("seconds_probe", run => Math.Round(run.Seconds.Probe, 6)),
        ("seconds_design", run => Math.Round(run.Seconds.Design, 6)),
        ("seconds_steer", run => Math.Round(run.Seconds.Steer, 6)),
        ("redesigns", run => run.Redesigns),
        ("total_error", run => run.TotalError),
        ("total_paid", run => run.TotalPaid),
        ("probe_error", run => run.ProbeError),
        ("probe_paid", run => run.ProbePaid),
        ("welfare", run => run.Welfare),
        ("nash_welfare", run => run.NashWelfare),
        ("self_tuning", run => run.SelfTuning),
        ("second_half_error_mean", run => run.SecondHalfErrorMean),
        ("second_half_error_std", run => run.SecondHalfErrorStd),
        ("guaranteed", run => run.Guaranteed),
        ("why_not_guaranteed", run => run.WhyNotGuaranteed),
    ];

    private readonly string path;
    private readonly FileStream stream;
    private readonly SweepPlan plan;
    private int lackedColumns;

    private RunsFile(string path, FileStream stream, SweepPlan plan, long rows) =>
        (this.path, this.stream, this.plan, Rows) = (path, stream, plan, rows);

    public static IReadOnlyList<string> Statuses { get; } = [.. Enum.GetValues<RunStatus>().Select(StatusName), InvalidStatus];

    /// <summary>The rows so far.</summary>
    public long Rows { get; private set; }

    public static string PathIn(string folder) => Path.Combine(folder, "runs.csv");

    public static string StatusName(RunStatus status) => Wording.Key(status);

    /// <summary>The cells that say how a run ended. They begin with a total and a price for each of the sweep's caps.</summary>
    public static string Outcome(RunSummary summary, IReadOnlyList<string>? caps = null)
    {
        IEnumerable<object?> ofCaps = (caps ?? [])
            .Select(name => summary.Caps.FirstOrDefault(cap => cap.Name == name))
            .SelectMany(cap => (object?[])[cap?.Total, cap?.Price]);
        return Cells([.. ofCaps, .. Fields.Select(field => field.Value(summary))]);
    }

    public static string Invalid(string reason, IReadOnlyList<string> caps) => Cells(
    [
        .. new object?[2 * caps.Count],
        .. Fields.Select(field => field.Name switch { "status" => InvalidStatus, "reason" => reason, _ => null }),
    ]);

    /// <summary>Creates the file, or carries on after its last whole row.</summary>
    /// <exception cref="InputException">The file's rows are not this sweep's; it is left as it is.</exception>
    public static RunsFile Open(string folder, SweepPlan plan)
    {
        string path = PathIn(folder);
        (long lines, long bytes, int lacked) = File.Exists(path) ? Survey(path, plan) : (0, 0, 0);
        if (lines == 0)
            OwnFiles.Require(path);
        OwnFiles.Grow(path);
        var stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
        var file = new RunsFile(path, stream, plan, Math.Max(0, lines - 1)) { lackedColumns = lacked };
        stream.SetLength(bytes);
        stream.Position = bytes;
        if (lines == 0)
            file.WriteLine(Header(plan));
        return file;
    }

    public void Append(string outcome)
    {
        WriteLine(Opening(plan, RunIn(Rows)) + WithoutLastColumns(outcome, lackedColumns));
        Rows++;
    }

    public void Dispose()
    {
        using (stream)
            stream.Flush(flushToDisk: true);
        OwnFiles.Seal(path);
    }

    internal long RunIn(long row) => plan.RunIn(row);

    /// <summary>Changes nothing.</summary>
    /// <exception cref="InputException">A line is not this sweep's, or lacks some of today's columns.</exception>
    internal static long CountRows(string folder, SweepPlan plan)
    {
        string path = PathIn(folder);
        if (!File.Exists(path))
            return 0;
        long lines = Survey(path, plan).Lines;
        int commas = Separators(Header(plan));
        long line = 0;
        foreach ((string text, _) in WholeLines.Of(path))
        {
            line++;
            if (Separators(text) != commas || (line > 1 && !Statuses.Contains(StatusIn(text))))
                throw NotAsWritten(path, line);
        }
        return Math.Max(0, lines - 1);
    }

    /// <summary>The reason in a row that <see cref="Invalid"/> made; null for any other row.</summary>
    internal static string? WhyInvalid(SweepPlan plan, long run, string row)
    {
        string opening = Opening(plan, run) + new string(',', 2 * plan.Caps.Count) + InvalidStatus;
        if (!row.StartsWith(opening, StringComparison.Ordinal))
            return null;
        string cell = row[opening.Length..].Trim(',');
        return cell is ['"', .. var quoted, '"'] ? quoted.Replace("\"\"", "\"", StringComparison.Ordinal) : cell;
    }

    private static string StatusIn(string row) => WithoutLastColumns(row, Fields.Length - 1).Split(',')[^1];

    private static int Separators(string line) =>
        line.Split('"').Where((_, piece) => piece % 2 == 0).Sum(outsideQuotes => outsideQuotes.AsSpan().Count(','));

    private void WriteLine(string line)
    {
        long end = stream.Position;
        try
        {
            stream.Write(Encoding.UTF8.GetBytes(line + "\n"));
        }
        catch (IOException)
        {
            // A full disk must not leave half a row for a spreadsheet to misread.
            stream.SetLength(end);
            throw;
        }
    }

    private static (long Lines, long Bytes, int LackedColumns) Survey(string path, SweepPlan plan)
    {
        long lines = 0;
        long bytes = 0;
        int lacked = 0;
        foreach ((string text, long end) in WholeLines.Of(path))
        {
            if (lines == 0)
                lacked = Array.Find(LackedColumns, count => text == WithoutLastColumns(Header(plan), count));
            bool asWritten = lines == 0
                ? text == WithoutLastColumns(Header(plan), lacked)
                : lines <= plan.Rows && text.StartsWith(Opening(plan, plan.RunIn(lines - 1)), StringComparison.Ordinal);
            if (!asWritten)
                throw NotAsWritten(path, lines + 1);
            lines++;
            bytes = end;
        }
        // A file with other line endings is one long unfinished line.
        return lines == 0 && new FileInfo(path).Length > Encoding.UTF8.GetByteCount(Header(plan))
            ? throw NotAsWritten(path, 1)
            : (lines, bytes, lacked);
    }

    // A comma parts two cells if an even number of quotes follow it.
    private static string WithoutLastColumns(string line, int count)
    {
        int end = line.Length;
        bool isQuoted = false;
        while (count > 0)
        {
            end--;
            isQuoted ^= line[end] == '"';
            if (line[end] == ',' && !isQuoted)
                count--;
        }
        return line[..end];
    }

    private static InputException NotAsWritten(string path, long line) => new(
        $"{path}, line {line}: this is not the line that the sweep wrote there, so it cannot carry on. The file may have been " +
        "sorted or saved by a spreadsheet. Restore it, or move it away to run every row again.");

    internal static string Header(SweepPlan plan) => Cells(
    [
        "run", "repeat", .. plan.SettingsOf(0).Select(setting => setting.Key),
        .. plan.Caps.SelectMany(name => (string[])[$"cap_total_{name}", $"cap_price_{name}"]),
        .. Fields.Select(field => field.Name),
    ]);

    internal static string Opening(SweepPlan plan, long run) =>
        Cells([run, run / plan.Cells, .. plan.SettingsOf(run).Select(setting => setting.Value)]) + ",";

    private static string Cells(IEnumerable<object?> values) => string.Join(',', values.Select(value => value switch
    {
        bool flag => flag ? "true" : "false",
        string text => PlainText.ForCsvCell(text.ReplaceLineEndings(" ")),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    }));
}
