using System.Diagnostics;
using System.Text.Json;
using AgentsSim.Common;
using AgentsSim.Core;
using Spectre.Console;

namespace AgentsSim.Cli;

/// <summary>
/// All that a command prints: results on standard output, everything else on standard error. Text is never read as
/// markup or escape codes, and never breaks its line. With <c>--json</c>, only <see cref="Result"/> reaches standard output.
/// Thread-safe.
/// </summary>
internal sealed class Terminal(bool json) : IProgress<ProgressReport>
{
    /// <summary>Of the results that name their own format.</summary>
    public const int ResultVersion = 1;

    private const string EraseLine = "\r\u001b[K";
    private static readonly Lock Gate = new();
    private static bool progressShown;

    // A terminal's line is redrawn in place; a log gets a new line each time, so it gets fewer.
    private readonly TimeSpan progressInterval = TimeSpan.FromSeconds(Console.IsErrorRedirected ? 2 : 0.2);
    private readonly Stopwatch sinceProgress = Stopwatch.StartNew();

    public bool IsJson => json;

    /// <summary>The command's result for scripts; printed only with <c>--json</c>.</summary>
    public void Result<T>(T value)
    {
        if (json)
            Print(Console.Out, JsonSerializer.Serialize(value, JsonFile.Options));
    }

    /// <summary>A line of the command's result for people; left out with <c>--json</c>.</summary>
    public void Line(string text = "")
    {
        if (!json)
            Print(Console.Out, PlainText.ForTerminal(text));
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
            Line(line);
    }

    /// <summary>A table whose first column holds labels and whose others hold numbers.</summary>
    public void Table(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        if (!json)
            Print(Console.Out, Draw(header, rows));
    }

    public static string Draw(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        static Text Cell(string text) => new(PlainText.ForTerminal(text));
        var table = new Table().Border(TableBorder.Simple);
        table.AddColumns(
            [.. header.Select((title, i) => new TableColumn(Cell(title)) { Alignment = i == 0 ? Justify.Left : Justify.Right })]);
        foreach (IReadOnlyList<string> row in rows)
            table.AddRow(row.Select(Cell));
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new()
        {
            Ansi = AnsiSupport.No,
            Out = new AnsiConsoleOutput(text),
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = 160;
        console.Write(table);
        return string.Join('\n', text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line != ""));
    }

    public void Note(string text) => Aside(text);

    public void Warn(string text) => Aside("warning: " + text);

    public void Fail(string message, ExitCode code)
    {
        Aside("error: " + message);
        Result(new { error = message, exit_code = (int)code });
    }

    /// <summary>Shows progress, at a rate that keeps short phases silent.</summary>
    public void Report(ProgressReport value)
    {
        lock (Gate)
        {
            if (sinceProgress.Elapsed < progressInterval)
                return;
            sinceProgress.Restart();
            string count = value.Total > 0 ? $" {value.Done}/{value.Total}" : value.Done > 0 ? $" {value.Done}" : "";
            string line = PlainText.ForTerminal(value.Phase) + count;
            progressShown = !Console.IsErrorRedirected;
            Console.Error.Write(progressShown ? EraseLine + line : line + "\n");
        }
    }

    private void Aside(string text)
    {
        lock (Gate)
        {
            Print(Console.Error, PlainText.ForTerminal(text));
            sinceProgress.Restart();
        }
    }

    private static void Print(TextWriter stream, string line)
    {
        lock (Gate)
        {
            if (progressShown)
                Console.Error.Write(EraseLine);
            progressShown = false;
            stream.WriteLine(line);
        }
    }
}
