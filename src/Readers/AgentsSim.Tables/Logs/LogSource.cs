using AgentsSim.Design;

namespace AgentsSim.Tables;

/// <summary>Where a log is, and how to read it.</summary>
/// <param name="Path">The table or, beside <paramref name="Interventions"/>, the matrix of the actions.</param>
/// <param name="Options">What the files leave open.</param>
/// <param name="Interventions">The matrix of the interventions, if the log is two matrices.</param>
public sealed record LogSource(string Path, LogOptions Options, string? Interventions = null)
{
    public IEnumerable<string> Files => Interventions is null ? [Path] : [Path, Interventions];

    public ProbeLog Read(Action<string> warn) => Interventions is null
        ? LogReader.Read(Path, Options, warn)
        : LogReader.Read(InputFile.Open(Path), InputFile.Open(Interventions), Options, warn);
}
