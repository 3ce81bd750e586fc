using AgentsSim.Analysis.Privacy.Masks;

namespace AgentsSim.Analysis.Privacy.Demonstrations;

/// <summary>Plays one market unmasked and at several ε, and audits every run from its regulator's log.</summary>
/// <param name="market">A scenario with a mask, whose ε is replaced.</param>
/// <param name="folder">Where the results go.</param>
/// <param name="play">Runs a scenario into a run folder.</param>
public sealed class Demonstration(Scenario market, string folder, Func<Scenario, RunFolder, Task<RunSummary>> play)
{
    private const string Unmasked = "unmasked";

    /// <summary>The run folders that a demonstration keeps.</summary>
    public static IEnumerable<string> Folders(double[] epsilons) => epsilons.Select(FolderOf).Prepend(Unmasked);

    /// <summary>Every trial at one ε has the same game and another seed or secret, and so other masks.</summary>
    public async Task<DemonstrationRecord> RunAsync(
        double[] epsilons, int repeats, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        List<PrivacyLevel> levels = [new(null, Unmasked, [await TrialAsync(market with { Mask = null }, Unmasked, cancel)])];
        foreach (double epsilon in epsilons)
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
                trials.Add(await TrialAsync(masked, repeat == 0 ? level.Folder : null, cancel));
            }
            levels.Add(level);
        }
        var record = new DemonstrationRecord(levels);
        JsonFile.Write(DemonstrationRecord.PathIn(folder), record);
        return record;
    }

    private static string FolderOf(double epsilon) => FormattableString.Invariant($"epsilon-{epsilon}");

    // A trial without a name is not kept.
    private async Task<Trial> TrialAsync(Scenario scenario, string? name, CancellationToken cancel)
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
            AuditRecord? audit = Audit(run, scenario, cancel);
            if (name is not null && audit is not null)
                JsonFile.Write(run.Audit, audit);
            double regret = PrivacyRecord.Of(scenario, summary)?.Regret.Average() ?? 0;
            return new(scenario.Seed, summary.Status, summary.Certified, regret, audit?.MeanError, audit?.Links);
        }
        finally
        {
            if (name is null)
                OwnFiles.Discard(run.Root);
        }
    }

    private static AuditRecord? Audit(RunFolder run, Scenario scenario, CancellationToken cancel)
    {
        try
        {
            return Scoring.Score(
                RegulatorView.OfFolder(run, null, _ => { }, cancel), scenario.Game, MaskedGame.Of(scenario), cancel);
        }
        catch (DesignException)
        {
            return null;
        }
    }
}
