using System.Text.RegularExpressions;

namespace AgentsSim.Core;

/// <summary>
/// Tells our files in a folder of the first release, which kept no list. A file must have one of that release's names, begin
/// as it wrote them, and fit the files beside it. Newer kinds of file are always listed, and do not belong here.
/// </summary>
internal static partial class UnlistedResults
{
    private const string Scenario = "scenario.resolved.json", Design = "design.json", Brief = "regulator/brief.json";
    private const string Rounds = "round,episode,phase,", Runs = "run,repeat,", Parquet = "PAR1";
    private const string Totals = "round,unsettled";
    private const string Shares = "round,node,party,";
    private const int PageHead = 8192;

    // The key that follows format_version.
    private static readonly (string Name, string Key)[] JsonFiles =
    [
        (Scenario, "version"), (Design, "method"), (Brief, "names"), ("summary.json", "status"), ("digest.json", "agents"),
        ("audit.json", "names"), ("privacy.json", "epsilon"), ("sweep.json", "scenario"), ("demonstration.json", "levels"),
        ("regulator/boundary.json", "messages"), ("checkpoints/plan.json", "nodes"), ("checkpoints/member.json", "deployment"),
    ];

    public static IEnumerable<string> In(string root)
    {
        if (!Directory.Exists(root) || !Directory.EnumerateFileSystemEntries(root).Any())
            return [];
        var folder = new Folder(root);
        List<string> found = [.. JsonFiles.Where(file => folder.IsJson(file.Name, file.Key)).Select(file => file.Name)];
        found.AddRange(folder.Names("").Concat(folder.Names("nodes/"))
            .Where(name => MemberFile().IsMatch(name) && folder.IsJson(name, "deployment")));
        if (found.Count == 0)
            return [];

        found.AddRange(folder.Names("nodes/").Where(name => MemberLog().IsMatch(name)).Append("run.log")
            .Where(name => FirstLogLine().IsMatch(folder.Start(name))));
        found.AddRange([.. Tables(folder, found), .. Arrays(folder, found), .. Pages(folder)]);
        return Paths.StartOf(Path.Combine(root, FolderLock.FileName)) == "" ? [.. found, FolderLock.FileName] : found;
    }

    /// <summary>Whether a file that has no stamp yet is still a log or a table of ours, however little was written.</summary>
    public static bool StartsLikeGrowingFile(string name, string start) => start == "" || Path.GetExtension(name) switch
    {
        ".csv" => Agree(start, Rounds) || Agree(start, Runs) || Agree(start, Totals) || Agree(start, Shares),
        ".parquet" => Agree(start, Parquet),
        ".log" => LogLine().IsMatch(start),
        _ => false,
    };

    private static bool Agree(string start, string header) =>
        start.StartsWith(header, StringComparison.Ordinal) || header.StartsWith(start, StringComparison.Ordinal);

    // Users' own logs may have the same columns, so these count only where the folder's run would have written them.
    private static IEnumerable<string> Tables(Folder folder, List<string> found)
    {
        bool Begins(string name, string header) => folder.StartOrNull(name) is { } start && Agree(start, header);
        string? scenario = found.Contains(Scenario) ? folder.Text(Scenario) : null;
        bool Recorded(string kind) => found.Contains(Brief)
            && (scenario?.Contains($"\"record\": \"{kind}\"", StringComparison.Ordinal) ?? found.Contains("run.log"));

        if (Recorded("csv") && Begins("trajectory.csv", Rounds))
            yield return "trajectory.csv";
        else if (Recorded("parquet") && Begins("trajectory.parquet", Parquet))
            yield return "trajectory.parquet";
        if (found.Contains(Brief) && Begins("regulator/log.csv", Rounds))
            yield return "regulator/log.csv";
        if (found.Contains("sweep.json") && Begins("runs.csv", Runs))
            yield return "runs.csv";
    }

    // Only those that our JSON names. NumPy writes a vector with 'fortran_order': False.
    private static IEnumerable<string> Arrays(Folder folder, List<string> found) =>
        found.Intersect([Scenario, Design])
            .SelectMany(owner => ArrayName().Matches(folder.Text(owner)).Select(match => match.Groups["name"].Value))
            .Where(name => folder.Start(name).Contains("{'descr': '<f8', 'fortran_order': True", StringComparison.Ordinal))
            .Distinct();

    private static IEnumerable<string> Pages(Folder folder) =>
        folder.Names("plots/").Where(name => PlotName().IsMatch(name) && PlotStart().IsMatch(folder.Start(name)))
            .Concat(((string[])["report.html", "audit.html"]).Where(name =>
                folder.Start(name).Contains("<span class=\"product\">AgentsSim</span>", StringComparison.Ordinal)));

    [GeneratedRegex(@"^(nodes/)?(regulator|node-[0-9]{1,2})\.json$")]
    private static partial Regex MemberFile();

    [GeneratedRegex(@"^nodes/(regulator|node-[0-9]{1,2})\.log$")]
    private static partial Regex MemberLog();

    [GeneratedRegex(@"^[0-9-]{10} [0-9:.]{12} \[[A-Z]{3}\] ")]
    private static partial Regex LogLine();

    [GeneratedRegex(@"^[0-9-]{10} [0-9:.]{12} \[INF\] (Running [0-9]+ agents|Running as process|Starting \S+ of deployment)")]
    private static partial Regex FirstLogLine();

    [GeneratedRegex(@"""(?<name>(design|scenario\.resolved)\.\w+\.npy)""")]
    private static partial Regex ArrayName();

    [GeneratedRegex(
        "^plots/(actions|interventions|error|gaps|steering|path|lyapunov|poles|region|network|degrees|profiles|welfare|money|" +
        "probe-(actions|interventions)|audit-(growth|network|values)|true-network|growth|privacy-against-regret|" +
        @"inferred-(q|d|coupling)|(inferred-network|convergence|settling)-[0-9]+)\.svg$")]
    private static partial Regex PlotName();

    [GeneratedRegex(@"^<svg xmlns=[^>]* role=""img"" aria-label=[^>]* font-family=""Helvetica, Arial, Liberation Sans")]
    private static partial Regex PlotStart();

    /// <summary>Reads without following a link.</summary>
    private sealed class Folder(string root)
    {
        public IEnumerable<string> Names(string prefix) => Directory.Exists(PathOf(prefix)) && !IsLinked(prefix)
            ? Directory.GetFiles(PathOf(prefix)).Select(path => prefix + Path.GetFileName(path))
            : [];

        public string? StartOrNull(string name) => IsLinked(name) ? null : Paths.StartOf(PathOf(name), PageHead);

        public string Start(string name) => StartOrNull(name) ?? "";

        public string Text(string name) => File.ReadAllText(PathOf(name));

        public bool IsJson(string name, string key) =>
            Start(name).StartsWith($"{{\n  \"format_version\": 1,\n  \"{key}\": ", StringComparison.Ordinal);

        private bool IsLinked(string name) => name.Split('/') is [string subfolder, _] && Paths.IsLink(PathOf(subfolder));

        private string PathOf(string name) => Path.Combine(root, name);
    }
}
