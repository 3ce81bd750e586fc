namespace AgentsSim.Regulator.Recording;

/// <summary>Follows a run without changing its result. After a recovery, rounds that were shown come again.</summary>
public interface IRunWatcher
{
    /// <summary>
    /// Shows a round, and the actions that the regulator observed in it (older ones, under an observation delay). Must
    /// not block. In round-based mode the next round waits for the returned task, which is how a watcher sets the pace.
    /// </summary>
    Task Show(RoundRecord round, double[] observed);
}
