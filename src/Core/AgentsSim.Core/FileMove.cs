namespace AgentsSim.Core;

/// <summary>
/// Moves a file. On Windows a virus scanner or an indexer often holds a new file for a moment, and the move fails meanwhile,
/// so there it is tried again.
/// </summary>
public static class FileMove
{
    // The pauses double, and come to about five seconds.
    private const int Retries = 9;
    private const int FirstPauseMilliseconds = 10;

    private const int SharingViolation = unchecked((int)0x80070020);
    private const int LockViolation = unchecked((int)0x80070021);

    public static void Move(string from, string to, bool overwrite)
    {
        if (OperatingSystem.IsWindows())
            RetryWhileHeld(() => File.Move(from, to, overwrite), Thread.Sleep);
        else
            File.Move(from, to, overwrite);
    }

    internal static void RetryWhileHeld(Action move, Action<int> pause)
    {
        for (int retry = 0; retry < Retries; retry++)
        {
            try
            {
                move();
                return;
            }
            catch (Exception error) when (MayBeHeld(error))
            {
                pause(FirstPauseMilliseconds << retry);
            }
        }
        move();
    }

    // Windows denies access when the file to be replaced is open.
    private static bool MayBeHeld(Exception error) =>
        error is UnauthorizedAccessException or IOException { HResult: SharingViolation or LockViolation };
}
