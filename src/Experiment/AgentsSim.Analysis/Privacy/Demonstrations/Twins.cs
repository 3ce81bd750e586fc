namespace AgentsSim.Analysis.Privacy.Demonstrations;

/// <summary>How two markets differ, and whether their regulators' files do. All of it is read from the two runs.</summary>
/// <param name="Folders">The two run folders.</param>
/// <param name="Rounds">Those of the first run.</param>
/// <param name="SameBrief">The two <c>regulator/brief.json</c> are the same bytes.</param>
/// <param name="SameLog">The two <c>regulator/log.csv</c> are the same bytes.</param>
/// <param name="AgentsThatDiffer">How many have another q, w or d in the second market.</param>
/// <param name="LinksThatDiffer">How many links only one of the markets has.</param>
/// <param name="LargestActionGap">The most by which an agent's action in a round differs between the runs.</param>
public sealed record TwinComparison(
    IReadOnlyList<string> Folders, int Rounds, bool SameBrief, bool SameLog, int AgentsThatDiffer, int LinksThatDiffer,
    double LargestActionGap);

/// <summary>
/// Two markets under one cap that no total tells apart. Each has two firms of each of three kinds, and every firm competes with
/// one of each other kind. So firms of a kind act alike, whether all six form a ring or they form two triangles.
/// </summary>
public static class Twins
{
    public static IReadOnlyList<string> Folders { get; } = ["twin-ring", "twin-triangles"];

    public static IReadOnlyList<Scenario> Markets() =>
    [
        Market("A ring", q: "1, 1.5, 0.8, 1, 1.5, 0.8", d: "12, 7, 10, 12, 7, 10", """
            [[0, 1, 0, 0, 0, 1], [1, 0, 1, 0, 0, 0], [0, 1, 0, 1, 0, 0],
             [0, 0, 1, 0, 1, 0], [0, 0, 0, 1, 0, 1], [1, 0, 0, 0, 1, 0]]
            """),
        Market("Two triangles", q: "1.5, 0.8, 1, 0.8, 1, 1.5", d: "7, 10, 12, 10, 12, 7", """
            [[0, 1, 1, 0, 0, 0], [1, 0, 1, 0, 0, 0], [1, 1, 0, 0, 0, 0],
             [0, 0, 0, 0, 1, 1], [0, 0, 0, 1, 0, 1], [0, 0, 0, 1, 1, 0]]
            """),
    ];

    /// <summary>Compares the runs of two markets, which are in <see cref="Folders"/> below <paramref name="root"/>.</summary>
    public static TwinComparison Compare(string root)
    {
        var one = new RunFolder(Path.Combine(root, Folders[0]));
        var other = new RunFolder(Path.Combine(root, Folders[1]));
        bool AreSame(Func<RunFolder, string> file) =>
            File.ReadAllBytes(file(one)).AsSpan().SequenceEqual(File.ReadAllBytes(file(other)));

        Game first = ResolvedScenario.Read(one.Scenario).Game;
        Game second = ResolvedScenario.Read(other.Scenario).Game;
        HashSet<(int From, int To)> unshared = [.. LinksOf(first)];
        unshared.SymmetricExceptWith(LinksOf(second));
        IEnumerable<double> gaps = ActionsIn(one).Zip(ActionsIn(other), (x, y) => Math.Abs(x - y));
        return new(
            Folders,
            JsonFile.Read<RunSummary>(one.Summary).SteerRounds,
            AreSame(run => run.RegulatorBrief),
            AreSame(run => run.RegulatorLog),
            Enumerable.Range(0, first.Agents).Count(agent => first.PayoffOf(agent) != second.PayoffOf(agent)),
            unshared.Count,
            gaps.Max());
    }

    private static IEnumerable<double> ActionsIn(RunFolder run) =>
        TrajectoryReader.Read(run.TrajectoryCsv).SelectMany(round => round.Actions);

    private static IEnumerable<(int, int)> LinksOf(Game game) =>
        Enumerable.Range(0, game.Agents).SelectMany(to => game.Network.SourcesOf(to).ToArray().Select(from => (from, to)));

    private static Scenario Market(string name, string q, string d, string links) => new ScenarioSource($$"""
        name: {{name}}
        game:
          names: [Ash, Beech, Cork, Date, Ebony, Fig]
          q: [{{q}}]
          w: -0.2
          d: [{{d}}]
          x0: 0
          network: {matrix: {{links.ReplaceLineEndings("")}} }
        regulator:
          sees: totals
          caps: [{name: output, weights: 1, max: 30}]
        """, name, "").Load([]);
}
