using System.Text.Json.Serialization;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>A scenario key and the values that it takes, each as it would follow <c>--set KEY=</c>.</summary>
public sealed record Axis(string Key, IReadOnlyList<string> Values)
{
    public bool IsSeed => Key.Equals("seed", StringComparison.OrdinalIgnoreCase);

    /// <summary>Its values are regulators to compare.</summary>
    public bool IsPolicy => Key.ToLowerInvariant() is "regulator.policy" or "regulator.gain" or "regulator.sees";
}

/// <summary>
/// All that decides a sweep's rows: <c>sweep.json</c>. Runs count from 0, through every cell of the grid (the last axis
/// fastest) before the next repeat, so a sweep that is cut short covers the grid evenly, and more repeats only add rows.
/// </summary>
[Format(3)]
public sealed record SweepPlan : VersionedFile
{
    /// <summary>The scenario's path as it was typed.</summary>
    public required string Scenario { get; init; }

    /// <summary>The full path that the scenario's own paths start from.</summary>
    public required string ScenarioFolder { get; init; }

    public string? Title { get; init; }
    public string? Description { get; init; }

    /// <summary>KEY=VALUE overrides that every run shares.</summary>
    public required IReadOnlyList<string> Sets { get; init; }

    public required IReadOnlyList<Axis> Axes { get; init; }
    public required int Repeats { get; init; }

    /// <summary>
    /// Run k has this seed plus k, unless the seed is itself varied. Runs that differ only in policy share the first's.
    /// </summary>
    public long FirstSeed { get; init; }

    /// <summary>Every run of repeat r has <see cref="FirstSeed"/> plus r instead.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SameSeeds { get; init; }

    /// <summary>The part of the runs that this folder plays; null for all of them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Shard? Shard { get; init; }

    /// <summary>A hash of the games, by which a resumed sweep notices that a file named by the scenario has changed.</summary>
    public string Fingerprint { get; init; } = "";

    public required string ScenarioText { get; init; }

    /// <summary>
    /// A <c>max_delay</c> that is not set is left to the regulator. In plans from the first release, which lack this, it is 0.
    /// </summary>
    public bool LeavesMaxDelayOpen { get; init; }

    /// <summary>Method auto may turn to the self-tuning law. In plans from the releases before that law it may not.</summary>
    public bool MaySelfTune { get; init; }

    /// <summary>The names of the caps, each of which has its total and its price in <c>runs.csv</c>.</summary>
    public IReadOnlyList<string> Caps { get; init; } = [];

    public long Cells => Axes.Aggregate(1L, (cells, axis) => cells * axis.Values.Count);

    public long Runs => Cells * Repeats;

    /// <summary>How many of the runs this folder plays.</summary>
    public long Rows => Shard is null ? Runs : (Runs - Shard.Index + Shard.Count - 1) / Shard.Count;

    public static string PathIn(string folder) => Path.Combine(folder, "sweep.json");

    public static SweepPlan Read(string folder)
    {
        SweepPlan plan = JsonFile.Read<SweepPlan>(PathIn(folder));
        bool whole = plan.Repeats > 0 && plan.Shard?.IsValid != false
            && plan.Sets.Concat(plan.Caps).All(text => text is not null)
            && plan.Axes.All(axis => axis is { Values.Count: > 0 } && axis.Values.All(value => value is not null));
        return whole ? plan : throw new InputException(
            $"{PathIn(folder)}: the file is damaged. Restore it, or start the sweep again in another folder.");
    }

    /// <summary>
    /// One part of the sweep, or the whole. It has the oldest format that holds it, so that just those releases refuse it that
    /// would overlook <see cref="SameSeeds"/> or <see cref="Shard"/>.
    /// </summary>
    public SweepPlan CutTo(Shard? shard)
    {
        int ofWhole = SameSeeds ? 2 : 1;
        return this with { Shard = shard, FormatVersion = shard is null ? ofWhole : 3 };
    }

    /// <summary>The run in a row of this folder's <c>runs.csv</c>.</summary>
    public long RunIn(long row) => Shard is null ? row : (row * Shard.Count) + Shard.Index;

    public bool Plays(long run) => run >= 0 && run < Runs && (Shard is null || run % Shard.Count == Shard.Index);

    /// <summary>The place of a run's value on each axis.</summary>
    public int[] PlacesOf(long run)
    {
        int[] places = new int[Axes.Count];
        for (int axis = places.Length - 1; axis >= 0; axis--)
            (run, places[axis]) = (run / Axes[axis].Values.Count, (int)(run % Axes[axis].Values.Count));
        return places;
    }

    /// <summary>The first run that differs from this one in nothing but its policy.</summary>
    public long UnderFirstPolicy(long run)
    {
        int[] places = PlacesOf(run);
        long cell = 0;
        for (int axis = 0; axis < places.Length; axis++)
            cell = (cell * Axes[axis].Values.Count) + (Axes[axis].IsPolicy ? 0 : places[axis]);
        return run - (run % Cells) + cell;
    }

    /// <summary>What tells a run from the others: a value for each varied key, and its seed.</summary>
    public IReadOnlyList<(string Key, string Value)> SettingsOf(long run)
    {
        List<(string, string)> settings =
            [.. Axes.Zip(PlacesOf(run), (axis, place) => (axis.IsSeed ? "seed" : axis.Key, axis.Values[place]))];
        if (!Axes.Any(axis => axis.IsSeed))
            settings.Add(("seed", FormattableString.Invariant($"{SeedOf(run)}")));
        return settings;
    }

    /// <summary>The overrides with which <c>run</c> repeats a run alone.</summary>
    public IReadOnlyList<string> SetsOf(long run)
    {
        List<string> sets = [.. Sets, .. SettingsOf(run).Select(setting => $"{setting.Key}={setting.Value}")];
        static bool SetsMaxDelay(string line) => line.Split('#')[0].Contains("max_delay", StringComparison.OrdinalIgnoreCase);
        if (!LeavesMaxDelayOpen && !sets.Concat(ScenarioText.Split('\n')).Any(SetsMaxDelay))
            sets.Add("regulator.design.max_delay=0");
        if (!MaySelfTune)
            sets.Add("regulator.design.fallback=estimates");
        return sets;
    }

    private long SeedOf(long run) => FirstSeed + (SameSeeds ? run / Cells : UnderFirstPolicy(run));
}
