namespace AgentsSim.Core.Tests;

public class FileMoveTests
{
    private const int SharingViolation = unchecked((int)0x80070020);
    private const int AlreadyExists = unchecked((int)0x800700B7);

    private readonly List<int> pauses = [];

    [Fact]
    public void A_file_that_is_held_for_a_moment_is_moved_once_it_is_free()
    {
        Queue<Exception> faults = new([new IOException("held", SharingViolation), new UnauthorizedAccessException()]);
        int moves = 0;

        FileMove.RetryWhileHeld(() => moves += faults.TryDequeue(out Exception fault) ? throw fault : 1, pauses.Add);

        Assert.Equal(1, moves);
        Assert.Equal([10, 20], pauses);
    }

    [Theory]
    [InlineData(SharingViolation, 9)]
    [InlineData(AlreadyExists, 0)]
    public void A_fault_that_lasts_is_passed_on_and_only_a_held_file_is_waited_for(int code, int retries)
    {
        Assert.Throws<IOException>(() => FileMove.RetryWhileHeld(() => throw new IOException("fault", code), pauses.Add));

        Assert.Equal(retries, pauses.Count);
    }
}
