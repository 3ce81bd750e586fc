namespace AgentsSim.Hosting.Cluster.Hosts;

/// <summary>What the regulator's gate is given for one attempt, and the steps that it reports back.</summary>
internal sealed record AttemptPlan(
    Guid Deployment, RegulatorInbox Inbox, long? ResumeFrom, Attendance Attendance, Action<string> WarnOnce)
{
    /// <summary>Set when the regulator has no more use for the nodes. From then on, every one that calls is told so.</summary>
    public Dismissed? Dismissal { get; set; }

    public TaskCompletionSource Connected { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource<Connection[]> Ready { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource AllLeft { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>When each node was last heard, in any attempt, and how far it had come. One thread writes, another reads.</summary>
internal sealed class Attendance(int nodes)
{
    private readonly Sighting?[] sightings = new Sighting?[nodes];

    public int Nodes => nodes;

    public void Note(int node, NodeStage stage) => Volatile.Write(ref sightings[node], new(Stopwatch.GetTimestamp(), stage));

    public int[] UnheardFor(TimeSpan time) => Where(seen => seen is null || Stopwatch.GetElapsedTime(seen.At) > time);

    public int[] ShortOf(NodeStage stage) => Where(seen => seen is null || seen.Stage < stage);

    private int[] Where(Func<Sighting?, bool> holds) =>
        [.. Enumerable.Range(0, nodes).Where(node => holds(Volatile.Read(ref sightings[node])))];

    private sealed record Sighting(long At, NodeStage Stage);
}
