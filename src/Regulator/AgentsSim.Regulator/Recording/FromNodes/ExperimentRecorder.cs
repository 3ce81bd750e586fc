using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// The experimenter's end of the nodes' reports, through all attempts at a run. Every node sends the same sequence of reports, so
/// it waits until it has the next of each, and hands them together to a <see cref="WholeRecord"/>. Thread-safe.
/// </summary>
/// <param name="setup">What the regulator would be given if it saw the actions.</param>
/// <param name="options">Its folder and its watcher are used.</param>
public sealed class ExperimentRecorder(RegulatorSetup setup, RunOptions options) : INodeRecorder, IDisposable
{
    private readonly Lock gate = new();
    private readonly Queue<Waiting>[] waiting = [.. setup.AgentsOfNode.Select(_ => new Queue<Waiting>())];
    private readonly long?[] attemptOfNode = new long?[setup.AgentsOfNode.Length];
    private WholeRecord? record;
    private bool isClosed;

    private long lastRound = -1;
    private Task lastShown = Task.CompletedTask;
    private TaskCompletionSource? nextRound;

    public Task TakeAsync(NodeReport report)
    {
        lock (gate)
        {
            if (report is NodeReport.Joined)
            {
                waiting[report.Node].Clear();
                attemptOfNode[report.Node] = report.Attempt;
            }
            var taken = new Waiting(report, NewSignal());
            waiting[report.Node].Enqueue(taken);
            while (!isClosed && Array.TrueForAll(waiting, HasNextOfCommonAttempt))
            {
                Waiting[] next = Array.ConvertAll(waiting, reports => reports.Dequeue());
                Record(Array.ConvertAll(next, each => each.Report));
                Array.ForEach(next, each => each.Recorded.SetResult());
            }
            return taken.Recorded.Task;
        }
    }

    /// <summary>For <see cref="RunOptions.Pace"/>.</summary>
    public async Task ShownAsync(long round)
    {
        bool hasCome = false;
        while (!hasCome)
        {
            Task next;
            lock (gate)
            {
                hasCome = lastRound >= round;
                next = hasCome ? lastShown : (nextRound ??= NewSignal()).Task;
            }
            await next;
        }
    }

    /// <summary>The outcome of the run, once the regulator has ended it with this summary.</summary>
    public RunOutcome Complete(RunSummary ofRegulator)
    {
        lock (gate)
        {
            // A run may be interrupted before its nodes' first reports have all been read.
            record ??= new(setup, options.Folder, options.Watcher, resumeFrom: null);
            RunOutcome outcome = record.Complete(ofRegulator);
            Dispose();
            return outcome;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isClosed = true;
            CloseRecord();
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    // Until a node has joined the new attempt too, what it sends belongs to one that has failed.
    private bool HasNextOfCommonAttempt(Queue<Waiting> reports) =>
        reports.TryPeek(out Waiting? next) && next.Report.Attempt == attemptOfNode[0];

    private void Record(NodeReport[] reports)
    {
        switch (reports[0])
        {
            case NodeReport.Joined joined:
                CloseRecord();
                record = new(setup, options.Folder, options.Watcher, joined.ResumeFrom);
                lastRound = -1;
                break;
            case NodeReport.Played played:
                lastShown = record!.Add([.. reports.Cast<NodeReport.Played>()]);
                lastRound = played.Round;
                nextRound?.SetResult();
                nextRound = null;
                break;
            case NodeReport.Save save:
                record!.Save(save.Round, save.Keep);
                break;
            default:
                record!.End([.. reports.Cast<NodeReport.Ended>().Select(ended => ended.FreePlay).OfType<FreePlayMeasures>()]);
                break;
        }
    }

    private void CloseRecord()
    {
        record?.Dispose();
        record = null;
    }

    private sealed record Waiting(NodeReport Report, TaskCompletionSource Recorded);
}
