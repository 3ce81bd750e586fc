namespace AgentsSim.Hosting.Sweeps;

/// <summary>The folder of a shard, which is only ever read.</summary>
internal sealed record ShardFolder(string Root, SweepPlan Plan, Shard Shard)
{
    public static ShardFolder Open(string root)
    {
        if (!Directory.Exists(root))
            throw new InputException($"{root} is not a folder. Check the path.");
        if (!File.Exists(SweepPlan.PathIn(root)))
            throw new InputException($"{root} holds no sweep. Name the folders that 'sweep --shard' wrote.");
        SweepPlan plan = SweepPlan.Read(root);
        return new(root, plan, plan.Shard ?? throw new InputException($"{root} is a whole sweep, not a shard. Leave it out."));
    }

    /// <exception cref="InputException">It has work left to do, or its rows are not as it wrote them.</exception>
    public void RequireFinished()
    {
        long rows = RunsFile.CountRows(Root, Plan);
        if (rows < Plan.Rows)
            throw Unfinished($"it has {rows} of its {Wording.Count(Plan.Rows, "run")}");

        // A first game that is invalid may leave nothing to draw.
        if (PolicyCurves.AreKeptBy(Plan) && !File.Exists(PolicyCurves.PathIn(Root))
            && RunsFile.WhyInvalid(Plan, 0, Rows(batch: 1).First()) is null)
        {
            throw Unfinished("it lacks policies.json");
        }
    }

    /// <summary>The file is closed between batches, since there may be more shards than a process can open files.</summary>
    public IEnumerable<string> Rows(int batch)
    {
        string path = RunsFile.PathIn(Root);
        long position = WholeLines.Of(path).FirstOrDefault().End;
        while (WholeLines.Of(path, position).Take(batch).ToArray() is [.., var last] lines)
        {
            position = last.End;
            foreach ((string text, _) in lines)
                yield return text;
        }
    }

    private InputException Unfinished(string lack) =>
        new($"Shard {Shard} in {Root} is unfinished: {lack}. Wait for it, or give 'agentssim resume {Root}'.");
}
