using System.Diagnostics;

namespace AgentsSim.Regulator.Rounds;

/// <summary>The recent actions, and how far the regulator's log and the trajectory have been forced to disk.</summary>
internal sealed record RecordMarks(History Broadcast, byte[] Log, byte[] Trajectory);

/// <summary>Says when a checkpoint is due, and gathers its parts from the nodes, the regulator and the files.</summary>
internal sealed class Checkpointer(
    RegulatorSetup setup, Attempt attempt, NodeLinks nodes, ActorLink regulator, RunOptions options,
    Func<RecordMarks> markRecords)
{
    // Checkpoints of a huge game are spaced further apart, so that they take at most a tenth of the run.
    private const int PlayTimePerCheckpointTime = 9;

    private readonly Stopwatch sinceLast = Stopwatch.StartNew();
    private TimeSpan lastCost;
    private long committedRound = attempt.From?.NodeRound ?? -1;

    public bool IsDue =>
        sinceLast.Elapsed >= options.CheckpointInterval && sinceLast.Elapsed >= lastCost * PlayTimePerCheckpointTime;

    /// <summary>The rounds of free mode and those of a caller cannot be played again from a file.</summary>
    public static bool CanSave(RegulatorSetup setup) =>
        setup.Timing.Mode != TimingMode.Free && setup.Brief.Settings.Policy != PolicyKind.Caller;

    public async Task SaveAsync(RunState state)
    {
        if (state.Round == 0)
            return;
        sinceLast.Restart();
        if (state.LastRound != committedRound)
            await nodes.AskAllAsync<CheckpointSaved>(new SaveCheckpoint(nodes.Attempt, state.LastRound, committedRound));

        RecordMarks marks = markRecords();
        RegulatorMemory memory = await regulator.RememberAsync() with { LogMark = marks.Log };
        var checkpoint = new RunCheckpoint(state, marks.Broadcast, memory, marks.Trajectory, attempt.Inbox.Census.Record());
        checkpoint.Save(options.Folder!, setup);
        committedRound = state.LastRound;
        lastCost = sinceLast.Elapsed;
        sinceLast.Restart();
    }
}
