namespace AgentsSim.Hosting.Sweeps;

/// <summary>Reads <c>--shard I/K</c>, and <c>--shard auto</c>, which is a task's place in its Slurm array.</summary>
public static class ShardOption
{
    private const string Prefix = "SLURM_ARRAY_TASK_";

    public static Shard Parse(string option, Func<string, string?> environment)
    {
        if (option.Equals("auto", StringComparison.OrdinalIgnoreCase))
            return OfSlurmArray(environment);
        if (Array.ConvertAll(option.Split('/'), NumberIn) is not [int index, int count])
            throw new InputException($"--shard {option}: write I/K, such as 0/4 for the first of four parts, or auto.");
        if (count is < 1 or > Shard.Most)
            throw new InputException($"--shard {option}: give from 1 to {Shard.Most:N0} parts.");
        return index < count ? new(index, count) : throw new InputException(
            $"--shard {option}: shards are counted from 0, so give one from 0/{count} to {count - 1}/{count}.");
    }

    private static Shard OfSlurmArray(Func<string, string?> environment)
    {
        int? Read(string name) => environment(Prefix + name) is { Length: > 0 } text
            ? NumberIn(text) ?? throw Refuse($"{Prefix}{name} is '{text}', which is not a whole number from 0 up")
            : null;

        int task = Read("ID") ?? throw Refuse($"{Prefix}ID is not set, so this is no task of a Slurm array");
        int first = Read("MIN") ?? 0;
        int step = Math.Max(1, Read("STEP") ?? 1);
        long? spanned = (((long?)Read("MAX") - first) / step) + 1;
        long count = Read("COUNT") ?? spanned ?? throw Refuse($"neither {Prefix}COUNT nor {Prefix}MAX is set");
        if (count > Shard.Most)
            throw Refuse($"the array has more than {Shard.Most:N0} tasks");

        // Slurm does not tell a task its place in a list such as 1,2,7.
        int index = Math.DivRem(task - first, step, out int offStep);
        if ((spanned ?? count) != count || task < first || offStep != 0 || index >= count)
            throw Refuse($"task {task} has no known place among {count} tasks that begin at {first}, in steps of {step}");
        return new(index, (int)count);
    }

    private static InputException Refuse(string problem) =>
        new($"--shard auto: {problem}. Submit a range, as in 'sbatch --array=0-7', or give --shard I/K.");

    private static int? NumberIn(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
