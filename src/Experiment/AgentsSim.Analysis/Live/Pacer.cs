namespace AgentsSim.Analysis.Live;

/// <summary>
/// Decides when the next round may start. Only the viewer's explicit choices hold a run for good: the opening pace, which
/// gives people time to open the page, lapses whenever no page is following. Thread-safe, for one run.
/// </summary>
internal sealed class Pacer(TimeProvider clock, bool lapses)
{
    public const double OpeningPace = 10;
    public const double SlowestPace = 0.1;
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly Lock gate = new();
    private TaskCompletionSource changed = NewSignal();
    private long lastSeen = clock.GetTimestamp();
    private long lastRound = clock.GetTimestamp();
    private double? chosenPace;
    private bool paused;
    private bool released;
    private int steps;

    /// <summary>The pace is in rounds a second, and infinite for as fast as the run can go.</summary>
    public (bool Paused, double Pace) State
    {
        get
        {
            lock (gate)
                return (paused, chosenPace ?? OpeningPace);
        }
    }

    public void ViewerSeen() => Volatile.Write(ref lastSeen, clock.GetTimestamp());

    public void Pause() => Change(() => (paused, steps) = (true, 0));

    public void Play() => Change(() => (paused, steps) = (false, 0));

    /// <summary>Lets one more round through, and holds the run after it.</summary>
    public void Step() => Change(() => (paused, steps) = (true, steps + 1));

    public void SetPace(double roundsPerSecond) => Change(() => chosenPace = roundsPerSecond);

    /// <summary>Never holds the run again, so that it can end.</summary>
    public void Release() => Change(() => released = true);

    public async Task NextRoundAsync(CancellationToken cancel = default)
    {
        while (true)
        {
            (TimeSpan wait, Task change) = TryPass();
            if (wait == TimeSpan.Zero)
                return;
            await change.WaitAsync(wait, clock, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancel.ThrowIfCancellationRequested();
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private (TimeSpan Wait, Task Change) TryPass()
    {
        lock (gate)
        {
            if (paused && steps == 0 && !released)
                return (Timeout.InfiniteTimeSpan, changed.Task);
            bool lapsed = lapses && chosenPace is null && clock.GetElapsedTime(Volatile.Read(ref lastSeen)) > Patience;
            TimeSpan left = TimeSpan.FromSeconds(1 / (chosenPace ?? OpeningPace)) - clock.GetElapsedTime(lastRound);
            // Timers count whole milliseconds.
            if (!paused && !released && !lapsed && left >= TimeSpan.FromMilliseconds(1))
                return (left, changed.Task);
            steps = Math.Max(0, steps - 1);
            lastRound = clock.GetTimestamp();
            return (TimeSpan.Zero, changed.Task);
        }
    }

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            changed.SetResult();
            changed = NewSignal();
        }
    }
}
