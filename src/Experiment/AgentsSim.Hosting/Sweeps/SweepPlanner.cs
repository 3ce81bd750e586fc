using System.Runtime.InteropServices;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>Turns a request into a plan whose every cell is known to be a valid scenario, before anything is written.</summary>
public static class SweepPlanner
{
    public const long MostCells = 1_000_000;
    public const long MostRuns = 100_000_000;

    // Seeds stay below eleven digits, which a spreadsheet still shows and saves in full.
    private const int FirstSeeds = 1_000_000_000;

    private const int MostWarnings = 10;

    private const string FreshSecrets =
        "privacy.secret is random: each run draws a secret of its own, which is not kept, so no row can be played again.";

    private const string MasksAreNotShared =
        "--same-seeds does not give the runs the same masks, since privacy.secret is random. For that, set privacy.secret=seed.";

    private const string PoliciesNeedOneGame =
        "privacy.secret: random would give each policy other masks, and so another game. Compare them with privacy.secret=seed.";

    public static SweepPlan Plan(
        ScenarioSource source, IReadOnlyList<string> sets, IReadOnlyList<Axis> axes, int repeats, bool sameSeeds = false,
        Shard? shard = null)
    {
        RequireSound(axes, repeats);
        var plan = new SweepPlan
        {
            Scenario = source.Name,
            ScenarioFolder = Path.GetFullPath(source.Folder == "" ? "." : source.Folder),
            ScenarioText = source.Text,
            Sets = sets,
            Axes = axes,
            Repeats = repeats,
            SameSeeds = sameSeeds,
            LeavesMaxDelayOpen = true,
            MaySelfTune = true,
        };
        string[] firstSets = [.. sets, .. axes.Select(axis => $"{axis.Key}={axis.Values[0]}")];
        Scenario first = Load(source, plan, 0, firstSets);
        IEnumerable<Scenario> withOtherCaps =
            from axis in axes.Index()
            where MayNameCaps(axis.Item)
            from value in axis.Item.Values.Skip(1)
            let place = sets.Count + axis.Index
            select Load(source, plan, 0, [.. firstSets[..place], $"{axis.Item.Key}={value}", .. firstSets[(place + 1)..]]);
        return plan.CutTo(shard) with
        {
            Title = first.Name,
            Description = first.Description,
            Caps = [.. withOtherCaps.Prepend(first).SelectMany(each => each.Regulator.Caps, (_, cap) => cap.Name).Distinct()],
            FirstSeed = RandomKey.FromSeed(first.Seed, "sweep").Below(FirstSeeds, 0),
        };
    }

    /// <summary>A plan has a fingerprint once some release has accepted all its cells.</summary>
    public static ScenarioSource SourceOf(SweepPlan plan) =>
        new(plan.ScenarioText, plan.Scenario, plan.ScenarioFolder) { IsSavedSweep = !string.IsNullOrEmpty(plan.Fingerprint) };

    /// <summary>
    /// Loads every cell with the scenario's own seed, passes on what the loader warns of, and returns the hash of the games
    /// and the files that they were read from.
    /// </summary>
    public static (string Fingerprint, IReadOnlyList<string> Inputs) CheckCells(
        SweepPlan plan, Action<string> warn, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        ScenarioSource source = SourceOf(plan);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        HashSet<string> heard = [];
        for (long cell = 0; cell < plan.Cells; cell++)
        {
            cancel.ThrowIfCancellationRequested();
            progress?.Report(new("Checking the grid", cell, plan.Cells));
            Scenario scenario = Load(source, plan, cell, [.. plan.SetsOf(cell).Take(plan.Sets.Count + plan.Axes.Count)]);
            if (scenario.HasRandomMasks && plan.Axes.Any(axis => axis.IsPolicy))
                throw new InputException(PoliciesNeedOneGame);
            IEnumerable<string> warnings = scenario.HasRandomMasks ? scenario.Warnings.Append(FreshSecrets) : scenario.Warnings;
            if (scenario.HasRandomMasks && plan.SameSeeds)
                warnings = warnings.Append(MasksAreNotShared);
            foreach (string warning in warnings.Where(warning => heard.Count < MostWarnings && heard.Add(warning)))
                warn(warning);

            (var game, var regulator) = (scenario.Game, scenario.Regulator);
            double[][] numbers =
                [game.Q, game.W, game.D, game.Start, game.Network.Weights, regulator.Target, regulator.Design.Budget?.Min ?? [],
                    regulator.Design.Budget?.Max ?? [], .. regulator.Caps.Select(cap => cap.Weights)];
            foreach (double[] vector in numbers)
                hash.AppendData(MemoryMarshal.AsBytes(vector.AsSpan()));
            hash.AppendData(MemoryMarshal.AsBytes(game.Network.RowStarts.AsSpan()));
            hash.AppendData(MemoryMarshal.AsBytes(game.Network.Sources.AsSpan()));
        }
        return (Convert.ToHexStringLower(hash.GetHashAndReset()), [plan.Scenario, .. source.Inputs]);
    }

    /// <summary>
    /// What keeps <paramref name="asked"/> from carrying on the rows of <paramref name="saved"/>; null if nothing does.
    /// </summary>
    public static string? Difference(SweepPlan saved, SweepPlan asked)
    {
        static IEnumerable<string> Words(SweepPlan plan) =>
            plan.Axes.SelectMany(axis => axis.Values.Select(value => $"{axis.Key}={value}"));
        if (saved.Shard != asked.Shard)
            return saved.Shard is null ? "all its runs, begun without --shard" : $"--shard {saved.Shard}";
        if (saved.SameSeeds != asked.SameSeeds)
            return saved.SameSeeds ? "--same-seeds, which this command lacks" : "other seeds, begun without --same-seeds";
        return !Words(saved).SequenceEqual(Words(asked)) ? "other --vary values"
            : !saved.Sets.SequenceEqual(asked.Sets) ? "other --set values"
            : saved.ScenarioText != asked.ScenarioText ? "another text of the scenario"
            : saved.Fingerprint != asked.Fingerprint ? "other contents of a file that the scenario names"
            : saved.Repeats > asked.Repeats ? $"more repeats ({saved.Repeats})"
            : null;
    }

    private static bool MayNameCaps(Axis axis) => axis.Key.ToLowerInvariant().Split('.', '[')
        is ["regulator"] or (["regulator", "caps", ..] and not [.., "min" or "max" or "weights"]);

    private static Scenario Load(ScenarioSource source, SweepPlan plan, long cell, IReadOnlyList<string> sets)
    {
        try
        {
            Scenario scenario = source.Load(sets);
            RunLimits.Check(scenario);
            return scenario;
        }
        catch (InputException error) when (plan.Axes.Count > 0)
        {
            // The loader knows a varied value only as an override.
            string message = plan.Axes.Aggregate(error.Message, (text, axis) =>
                text.Replace($"--set {axis.Key}=", $"--vary {axis.Key}=", StringComparison.Ordinal));
            string where = string.Join(", ", plan.SetsOf(cell).Skip(plan.Sets.Count).Take(plan.Axes.Count));
            throw new InputException(message == error.Message && cell > 0 ? $"{message} (Where {where}.)" : message, error);
        }
    }

    private static void RequireSound(IReadOnlyList<Axis> axes, int repeats)
    {
        if (repeats < 1)
            throw new InputException($"--repeats is {repeats}. Give 1 or more.");
        var uses = axes.CountBy(axis => axis.Key, StringComparer.OrdinalIgnoreCase);
        if (uses.FirstOrDefault(count => count.Value > 1).Key is { } twice)
            throw new InputException($"--vary names {twice} twice. Give all of its values in one option.");
        for (int later = 1; later < axes.Count; later++)
        {
            string parent = axes[later].Key + ".";
            if (axes.Take(later).FirstOrDefault(axis => axis.Key.StartsWith(parent, StringComparison.Ordinal)) is { } hidden)
                throw new InputException(
                    $"--vary {axes[later].Key} would replace {hidden.Key}, which is part of it. Give it first.");
        }
        if (repeats > 1 && axes.Any(axis => axis.IsSeed))
            throw new InputException(
                "With --vary seed, every repeat would be the same run. Leave one of them out: repeats get seeds of their own.");
        double cells = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (cells > MostCells || cells * repeats > MostRuns)
        {
            throw new InputException(
                $"A sweep has at most {MostCells:N0} cells and {MostRuns:N0} runs, not {cells:N0} and {cells * repeats:N0}. " +
                "Vary less, or repeat less.");
        }
    }
}
