namespace AgentsSim.Analysis.Privacy.Demonstrations;

/// <summary>One run of the market, under the masks of one seed. A log that gave nothing away has no errors.</summary>
public sealed record Trial(
    long Seed, RunStatus Status, bool Certified, double MeanRegret, Distance? MeanError, LinkScore? Links);

/// <summary>The trials at one ε, or without masks. The first is kept as a run folder in <c>Folder</c>.</summary>
public sealed record PrivacyLevel(double? Epsilon, string Folder, IReadOnlyList<Trial> Trials)
{
    public string Label => Epsilon is { } epsilon ? FormattableString.Invariant($"ε = {epsilon}") : "unmasked";

    public int Reached => Trials.Count(trial => trial.Status == RunStatus.Converged);

    public int Certified => Trials.Count(trial => trial.Certified);

    public double MeanRegret => Trials.Average(trial => trial.MeanRegret);

    public double? MeanError(Func<Distance, double?> parameter) =>
        Trials.Average(trial => trial.MeanError is { } error ? parameter(error) : null);

    /// <summary>The share of the real links that were found.</summary>
    public double? LinksFound() =>
        Trials.Average(trial => trial.Links is { Real: > 0 } links ? (double)links.Found / links.Real : (double?)null);
}

/// <summary>One market in three ways and at several ε, and two markets with one log: <c>demonstration.json</c>.</summary>
[Format(1)]
public sealed record DemonstrationRecord(IReadOnlyList<PrivacyLevel> Levels) : VersionedFile
{
    public const string FileName = "demonstration.json";

    /// <summary>Empty in the folders of releases that played only <see cref="Levels"/>.</summary>
    public IReadOnlyList<Way> Ways { get; init; } = [];

    /// <summary>Null in those folders.</summary>
    public TwinComparison? Twins { get; init; }

    /// <summary>The run folders that were kept.</summary>
    public IEnumerable<string> Folders => Levels.Select(level => level.Folder)
        .Union(Ways.Select(way => way.Folder).OfType<string>())
        .Union(Twins?.Folders ?? []);

    public static string PathIn(string folder) => Path.Combine(folder, FileName);
}
