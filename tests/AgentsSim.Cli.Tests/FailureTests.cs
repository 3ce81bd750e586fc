using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Cli.Tests;

/// <summary>A failure of the machine is not blamed on the user's input, nor on AgentsSim.</summary>
public sealed class FailureTests
{
    private const string Library = "Akka, Version=1.5.0.0, Culture=neutral, PublicKeyToken=null";

    private static readonly Dictionary<string, Exception> Shortages = new()
    {
        ["heap"] = new InsufficientMemoryException(),
        ["thread"] = new TaskSchedulerException(new InsufficientMemoryException()),
        ["type"] = new AggregateException(new TypeInitializationException("Kernels", new InsufficientMemoryException())),
        ["mapping"] = new IOException("Cannot allocate memory", hresult: 12),
        ["library"] = new FileNotFoundException("Could not load file or assembly.", Library),
        ["reader's library"] = new InputException("The file is damaged.", new FileLoadException("Could not load.", Library)),
    };

    public static TheoryData<string> Kinds => [.. Shortages.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Running_out_of_memory_is_named_however_it_shows(string kind)
    {
        Failure failure = Failures.Explain(Shortages[kind]);

        Assert.Equal(ExitCode.MachineFailure, failure.Code);
        Assert.Contains("out of memory", failure.Message);
        Assert.DoesNotContain("path", failure.Message);
    }

    [Fact]
    public void A_users_missing_file_is_still_bad_input() => Assert.Equal(
        new(ExitCode.BadInput, "No log.csv. Check the path."),
        Failures.Explain(new FileNotFoundException("No log.csv.", "log.csv")));

    [Theory]
    [InlineData("run", 2_000_000, 1_900_000, true)]
    [InlineData("design", 2_000_000, 1_900_000, true)]
    [InlineData("run", 8_000_000, 5_000_000, false)]
    [InlineData("--version", 2_000_000, 1_900_000, false)]
    public void Too_few_addresses_are_refused_before_the_runtime_aborts(string command, long limit, long used, bool refused) =>
        Assert.Equal(refused, AddressSpaceLimit.Complaint([command], limit, used)?.Contains("ulimit -v") ?? false);

    [Fact]
    public void Resume_is_advised_once()
    {
        MachineException failure = Failures.Resumable(Failures.Resumable(new("The disk is full."), "out"), "out");

        Assert.Equal("The disk is full. Then carry on with: agentssim resume out", failure.Message);
    }
}
