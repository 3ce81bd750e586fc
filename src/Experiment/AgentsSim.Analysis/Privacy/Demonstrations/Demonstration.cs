using AgentsSim.Analysis.Privacy.Masks;

namespace AgentsSim.Analysis.Privacy.Demonstrations;

/// <summary>Plays one market in three ways and at several ε, and then the <see cref="Twins"/>. Every run is audited.</summary>
/// <param name="market">A scenario with a mask, whose regulator sees the actions.</param>
/// <param name="underTotals">Loads the same market with <c>sees: totals</c>, or throws why that cannot be played.</param>
/// <param name="folder">Where the results go.</param>
/// <param name="play">Runs a scenario into a run folder.</param>
public sealed class Demonstration(
    Scenario market, Func<Scenario> underTotals, string folder, Func<Scenario, RunFolder, Task<RunSummary>> play)
{
    /// <summary>The run folders that a demonstration keeps.</summary>
    public static IEnumerable<string> Folders(double[] epsilons) =>
        [.. Enum.GetValues<WayKind>().Select(FolderOf), .. epsilons.Select(FolderOf), .. Twins.Folders];

    public static string FolderOf(WayKind way) => way switch
    {
        WayKind.Open => "unmasked",
        WayKind.Masks => "masked",
        _ => "totals",
    };

    public async Task<DemonstrationRecord> RunAsync(
        double[] epsilons, int repeats, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        progress?.Report(new("Playing and auditing in the open, under masks and under totals"));
        AuditedRun open = await PlayAsync(market with { Mask = null }, FolderOf(WayKind.Open), cancel);
        Scenario secretlyMasked = market with { Secret = SecretSource.Random, RandomSecret = Masking.RandomSecret() };
        AuditedRun masked = await PlayAsync(secretlyMasked, FolderOf(WayKind.Masks), cancel);
        Way[] ways = [open.AsWay(WayKind.Open), masked.AsWay(WayKind.Masks), await PlayUnderTotalsAsync(cancel)];

        List<PrivacyLevel> levels = [new(null, FolderOf(WayKind.Open), [open.AsTrial()])];
        foreach (double epsilon in epsilons)
            levels.Add(await PlayLevelAsync(epsilon, repeats, progress, cancel));

        progress?.Report(new("Playing two markets under one cap"));
        foreach ((Scenario twin, string name) in Twins.Markets().Zip(Twins.Folders))
            await PlayAsync(twin, name, cancel);

        var record = new DemonstrationRecord(levels) { Ways = ways, Twins = Twins.Compare(folder) };
        JsonFile.Write(DemonstrationRecord.PathIn(folder), record);
        return record;
    }

    private static string FolderOf(double epsilon) => FormattableString.Invariant($"epsilon-{epsilon}");

    private async Task<Way> PlayUnderTotalsAsync(CancellationToken cancel)
    {
        Scenario scenario;
        try
        {
            scenario = underTotals() with { Mask = null };
        }
        catch (InputException refusal)
        {
            return new(WayKind.Totals, Folder: null, Learned: null, Cost: null) { WhyNotPlayed = refusal.Message };
        }
        return (await PlayAsync(scenario, FolderOf(WayKind.Totals), cancel)).AsWay(WayKind.Totals);
    }

    // Every trial at one ε has the same game and another seed or secret, and so other masks.
    private async Task<PrivacyLevel> PlayLevelAsync(
        double epsilon, int repeats, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        List<Trial> trials = [];
        var level = new PrivacyLevel(epsilon, FolderOf(epsilon), trials);
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            progress?.Report(new($"Playing and auditing at {level.Label}", repeat, repeats));
            Scenario masked = market with
            {
                Seed = unchecked(market.Seed + repeat),
                Mask = market.Mask! with { Epsilon = epsilon },
                RandomSecret = market.HasRandomMasks ? Masking.RandomSecret() : null,
            };
            trials.Add((await PlayAsync(masked, repeat == 0 ? level.Folder : null, cancel)).AsTrial());
        }
        return level;
    }

    // A run without a name is not kept.
    private async Task<AuditedRun> PlayAsync(Scenario scenario, string? name, CancellationToken cancel)
    {
        var run = new RunFolder(name is null ? Scratch.PathIn(folder) : Path.Combine(folder, name));
        OwnFiles.Track(run.Root);
        try
        {
            if (name is not null)
                ResolvedScenario.Write(run.Scenario, scenario);
            RunSummary summary = await play(scenario, run);
            if (name is not null)
                PrivacyRecord.Write(run, scenario, summary);
            cancel.ThrowIfCancellationRequested();
            var audited = AuditedRun.Of(run, scenario, summary, triesSeeds: name is not null, cancel);
            if (name is not null && audited.Audit is { } audit)
                JsonFile.Write(run.Audit, audit);
            return audited;
        }
        finally
        {
            if (name is null)
                OwnFiles.Discard(run.Root);
        }
    }
}
