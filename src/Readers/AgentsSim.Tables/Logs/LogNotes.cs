using AgentsSim.Common;

namespace AgentsSim.Tables;

/// <summary>Words the errors and warnings about a log, whose rounds may stand in lines, rows or columns.</summary>
/// <param name="File">The file, and the sheet if there is one.</param>
/// <param name="Place">Names where a round stands, as in "line 14".</param>
/// <param name="Say">Takes the warnings.</param>
internal sealed record LogNotes(string File, Func<long, string> Place, Action<string> Say)
{
    public static LogNotes Of(Table table, Action<string> warn)
    {
        string unit = table.Layout is null ? "row" : "line";
        return new(table.Place, line => $"{unit} {line}", warn);
    }

    public InputException Error(string message) => new($"{File}: {message}");

    public InputException Error(long at, string message) => new($"{File}, {Place(at)}: {message}");

    public void Warn(string message) => Say($"{File}: {message}");

    public void Warn(long at, string message) => Say($"{File}, {Place(at)}: {message}");
}
