namespace AgentsSim.Hosting.Sweeps;

/// <summary>Decides whether some folders are all the shards of one sweep, each once and finished.</summary>
internal static class ShardSet
{
    private const int MostNamed = 20;

    /// <summary>The shards in their order.</summary>
    /// <exception cref="InputException">Names all that is wrong at once, since each repair may wait in a queue.</exception>
    public static ShardFolder[] Gather(IReadOnlyList<string> folders, CancellationToken cancel)
    {
        List<string> problems = [];
        void Try(Action check)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                check();
            }
            catch (InputException problem)
            {
                problems.Add(problem.Message);
            }
        }

        List<ShardFolder> found = [];
        foreach (string folder in folders)
            Try(() => found.Add(ShardFolder.Open(folder)));
        ShardFolder[] shards = [.. LargestFamily(found).OrderBy(each => each.Shard.Index)];
        if (shards is [var model, ..])
        {
            problems.InsertRange(0, Missing(shards));
            problems.AddRange(
                from other in found
                let difference = Difference(other, model)
                where difference is not null
                select $"Shard {other.Shard} in {other.Root} is of another plan than {model.Root}: it has {difference}. " +
                    "Leave it out, or run it again as the others were.");
            problems.AddRange(Repeated(shards));
        }
        foreach (ShardFolder shard in shards)
            Try(shard.RequireFinished);
        if (problems.Count == 0)
            return shards;
        string more = problems.Count > MostNamed ? $" And {problems.Count - MostNamed} more." : "";
        throw new InputException($"Nothing was merged. {string.Join(' ', problems.Take(MostNamed))}{more}");
    }

    // The plan that most shards share is taken to be the one that was meant.
    private static List<ShardFolder> LargestFamily(List<ShardFolder> found)
    {
        List<List<ShardFolder>> families = [];
        foreach (ShardFolder shard in found)
        {
            if (families.Find(family => Difference(shard, family[0]) is null) is { } own)
                own.Add(shard);
            else
                families.Add([shard]);
        }
        return families.MaxBy(family => family.Count) ?? [];
    }

    // Paths and line endings belong to the machine, not to the plan.
    private static string? Difference(ShardFolder one, ShardFolder model)
    {
        static SweepPlan Portable(SweepPlan plan) =>
            plan with { Shard = null, ScenarioText = plan.ScenarioText.ReplaceLineEndings("\n") };

        if (one.Shard.Count != model.Shard.Count)
            return $"{Wording.Count(one.Shard.Count, "part")}, not {model.Shard.Count}";
        if (one.Plan.Repeats != model.Plan.Repeats)
            return $"{Wording.Count(one.Plan.Repeats, "repeat")}, not {model.Plan.Repeats}";
        if (one.Plan.SameSeeds != model.Plan.SameSeeds)
            return one.Plan.SameSeeds ? "--same-seeds" : "no --same-seeds";
        if (SweepPlanner.Difference(Portable(one.Plan), Portable(model.Plan)) is { } difference)
            return difference;
        return one.Plan.FirstSeed == model.Plan.FirstSeed && one.Plan.Caps.SequenceEqual(model.Plan.Caps)
            ? null
            : "other seeds or caps";
    }

    private static IEnumerable<string> Missing(ShardFolder[] ordered)
    {
        int count = ordered[0].Shard.Count;
        int[] present = [-1, .. ordered.Select(each => each.Shard.Index), count];
        (int First, int Last)[] gaps =
            [.. present.Zip(present.Skip(1), (before, after) => (before + 1, after - 1)).Where(gap => gap.Item1 <= gap.Item2)];
        if (gaps is [])
            return [];
        string names = string.Join(", ", gaps.Select(gap => (gap.Last - gap.First) switch
        {
            0 => $"{gap.First}/{count}",
            1 => $"{gap.First}/{count}, {gap.Last}/{count}",
            _ => $"{gap.First}/{count} to {gap.Last}/{count}",
        }));
        return gaps is [var only] && only.First == only.Last
            ? [$"Shard {names} is missing. Name its folder too, or run it with --shard {names}."]
            : [$"Shards {names} are missing. Name their folders too, or run them with --shard."];
    }

    private static IEnumerable<string> Repeated(ShardFolder[] shards) =>
        from shard in shards
        group shard.Root by shard.Shard into copies
        where copies.Count() > 1
        select $"Shard {copies.Key} is repeated, in {string.Join(" and ", copies)}. Name it once.";
}
