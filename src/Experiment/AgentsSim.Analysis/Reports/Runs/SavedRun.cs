using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Analysis.Reports;

/// <summary>
/// A run folder, read. Much may be absent: a regulator's own folder has no scenario, a failed run no design, and the folder
/// of a killed run or of a design alone no summary.
/// </summary>
public sealed class SavedRun
{
    private readonly Lazy<double[]?> nash;

    private SavedRun(RunFolder folder, Scenario? scenario, RunOutcome? outcome, Task<double[]?>? solvedAhead)
    {
        Folder = folder;
        Scenario = scenario ?? (File.Exists(folder.Scenario) ? ResolvedScenario.Read(folder.Scenario) : null);
        RegulatorBrief brief = Scenario is null
            ? RegulatorBrief.Read(folder)
            : new(Scenario.Game.Network.Names, Scenario.Regulator);
        (Regulator, Names) = (brief.Settings, brief.NamesOrIds());
        if (!Regulator.Goals.All(goal => goal.Fits(Names.Count)))
            throw Mismatch(folder.RegulatorBrief);
        Summary = Optional<RunSummary>(folder.Summary);
        Boundary = Optional<BoundaryRecord>(folder.Boundary);
        Design = outcome?.Design ?? (File.Exists(folder.Design) ? DesignFiles.Load(folder.Root) : null);
        Chosen = Summary?.Goal?.Targets ?? ChosenTargets.OfDesigns(folder, Regulator.EconomicGoal is null ? null : Design);
        if (Chosen.Any(chosen => chosen?.Target.Length != Names.Count))
            throw Mismatch(Summary?.Goal is null ? folder.Design : folder.Summary);
        Regulator = Regulator.Knowing(Chosen);
        // A run that was killed left its rounds on disk, but at best the digest of an earlier interruption.
        bool outdated = Summary is null && TrajectoryReader.Find(folder) is not null;
        Digest = outcome?.Digest ?? (outdated ? null : Optional<RunDigest>(folder.Digest)) ?? RebuiltDigest();
        if (Names.Count != Regulator.Target.Length)
            throw Mismatch(folder.RegulatorBrief);
        if (Design is not null && Design.Target.Length != Names.Count)
            throw Mismatch(folder.Design);
        if (Digest?.Fits(Names.Count) == false)
            throw Mismatch(folder.Digest);
        Digest = CapHistory.AddTo(Digest, folder, Regulator);
        int last = (int)(Digest?.Steer is [.., var frame] ? frame.Step : Summary?.SteerRounds ?? 0);
        (Game, Goal) = (Scenario?.Events.At(last - 1, Scenario.Game), Regulator.GoalAt(last - 1));
        IReadOnlyList<SegmentSummary> segments = Summary?.Segments ?? [];
        IEnumerable<int> untold = segments.Where(segment => segment.PrivateEvent).Select(segment => segment.FromRound);
        Timeline = new([.. EventMark.Of(brief.Settings, Scenario, untold).Where(mark => mark.Round < last)], segments)
        {
            LaterProbes = Summary?.LaterProbes ?? [],
        };
        nash = new(() => solvedAhead is null ? NashOf(Game) : solvedAhead.GetAwaiter().GetResult());
    }

    public RunFolder Folder { get; }
    public Scenario? Scenario { get; }

    /// <summary>What it was told, with the targets of <see cref="Chosen"/> filled in.</summary>
    public RegulatorSettings Regulator { get; }

    public IReadOnlyList<ChosenTarget> Chosen { get; }
    public IReadOnlyList<string> Names { get; }
    public RunSummary? Summary { get; }
    public BoundaryRecord? Boundary { get; }
    public ControllerDesign? Design { get; }
    public RunDigest? Digest { get; }

    /// <summary>The game and the goal as the events have left them.</summary>
    public Game? Game { get; }

    public Goal Goal { get; }

    internal Timeline Timeline { get; }

    /// <summary>The free Nash actions, if the game is at hand and has them. Worked out once, on first use.</summary>
    public double[]? Nash => nash.Value;

    /// <summary>The regulator's log, if the folder has one with every agent's actions in it.</summary>
    public string? LogOfActions =>
        Regulator.Sees == Visibility.Actions && File.Exists(Folder.RegulatorLog) ? Folder.RegulatorLog : null;

    /// <summary>The folder holds gains from someone's log, and no run.</summary>
    public bool IsDesignOnly =>
        Scenario is null && Summary is null && Design is not null && !MemberPlan.IsIn(Folder);

    /// <summary>A caller that still holds the scenario or the outcome gives them, which saves reading them.</summary>
    public static SavedRun Open(
        RunFolder folder, Scenario? scenario = null, RunOutcome? outcome = null, Task<double[]?>? solvedAhead = null)
    {
        if (!Directory.Exists(folder.Root))
            throw new InputException($"{folder.Root}: no such folder. Give the folder that a run, a design or a sweep wrote.");
        if (scenario is null && !File.Exists(folder.Scenario) && !File.Exists(folder.RegulatorBrief))
        {
            throw new InputException(
                $"{folder.Root} holds no results. Give the folder that a run, a design or a sweep wrote. " +
                "After a split, that is the regulator's folder, and not a node's.");
        }
        return new(folder, scenario, outcome, solvedAhead);
    }

    /// <summary>
    /// Starts on <see cref="Nash"/>, on one thread beside the run, which leaves a core idle much of the time. Null for a game
    /// with events: which of them will have happened is not known yet.
    /// </summary>
    public static Task<double[]?>? SolveAhead(Scenario scenario)
    {
        double[]? Solve()
        {
            double[]? found = null;
            Workers.With(processors: 1, () => found = NashOf(scenario.Game));
            return found;
        }
        return scenario.Events.IsEmpty
            ? Task.Factory.StartNew(Solve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            : null;
    }

    public static InputException Mismatch(string path) =>
        new($"{path} does not fit the other files in its folder: it is damaged, or from another run. Restore it, or run again.");

    private static double[]? NashOf(Game? game) => game is null or { Response: SuppliedResponse } ? null : Equilibria.Nash(game);

    private static T? Optional<T>(string path) where T : VersionedFile => File.Exists(path) ? JsonFile.Read<T>(path) : null;

    private RunDigest? RebuiltDigest()
    {
        string? path = TrajectoryReader.Find(Folder) ?? LogOfActions;
        if (path is null || new FileInfo(path).Length == 0)
            return null;
        using var digest = new DigestWriter(Folder.Digest, Names, Regulator.Target, state: null, Regulator.Goals);
        foreach (RoundRecord round in TrajectoryReader.Read(path))
            digest.Write(round.Actions.Length == Names.Count ? round : throw Mismatch(path));
        return digest.Digest();
    }
}
