using System.Runtime.CompilerServices;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Regulator.Phases;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Tests;

public sealed class ProbeRowsTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string LogPath => Path.Combine(folder.Path, "probe.npy");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Rows_that_the_collector_has_dropped_come_back_from_the_log()
    {
        using var log = new NpyRounds(LogPath, agents: 2, state: null);
        Episode episode = SecondEpisode(log);
        GC.Collect();

        Assert.Equal([[10.0, 11], [20.0, 21], [30.0, 31]], episode.Actions);
        Assert.Equal([[-10.0, -11], [-20.0, -21]], episode.Interventions);
    }

    [Fact]
    public void A_log_that_was_cut_short_during_the_run_is_named()
    {
        using var log = new NpyRounds(LogPath, agents: 2, state: null);
        Episode episode = SecondEpisode(log);
        GC.Collect();
        using (var file = new FileStream(LogPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            file.SetLength(file.Length - 24);

        Assert.Contains("probe.npy was changed", Assert.Throws<InputException>(() => episode.Actions[2]).Message);
    }

    [Fact]
    public void A_row_that_keeps_being_asked_for_stays_in_memory()
    {
        int reads = 0;
        ProbeRows rows = OneRow(_ => [++reads]);

        for (int turn = 0; turn < ProbeRows.MostReads + 5; turn++)
        {
            Touch(rows);
            GC.Collect(generation: 1);
        }

        Assert.InRange(reads, 1, ProbeRows.MostReads);
    }

    [Fact]
    public void A_probe_that_is_read_back_gives_the_design_of_one_that_was_kept()
    {
        using var log = new NpyRounds(LogPath, agents: 2, state: null);
        var brief = new RegulatorBrief(null, new([3, 4], new(), new() { Method = DesignMethod.Diagonal, Timing = new() }));
        var keeping = new DesignedPolicy(brief, new(1));
        var reading = new DesignedPolicy(brief, new(1)) { Archive = log };
        Probe(keeping, log: null);
        Probe(reading, log);
        GC.Collect();

        ControllerDesign kept = keeping.Design(null, default).Design;
        Assert.IsType<ProbeRows>(reading.Probe[2].Actions);
        ControllerDesign read = reading.Design(null, default).Design;

        Assert.True(read.Certified);
        Assert.Equal(kept.UStar, read.UStar);
        Assert.Equal(kept.Kz, read.Kz);
    }

    // Two agents who each answer the other.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Probe(DesignedPolicy policy, NpyRounds log)
    {
        double[] x = [0, 0];
        Decision decision = null;
        for (int round = 0; decision is not { ProbeIsComplete: true }; round++)
        {
            decision = policy.Decide(new(round, Episode: 0, RunPhase.Probe, x, IsLast: false));
            log?.Write(new(round, 0, Phase.Probe, x, decision.Interventions));
            x = decision.Interventions is { } u ? [5 - (0.2 * x[1]) + u[0], 6 - (0.4 * x[0]) + (0.5 * u[1])] : [0, 0];
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ProbeRows OneRow(Func<long, double[]> readBack) => new([[0]], firstRound: 0, readBack);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Touch(ProbeRows rows) => Assert.Single(rows[0]);

    // Apart, so that no variable of the test keeps the rows alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Episode SecondEpisode(NpyRounds log)
    {
        var episode = new Episode([[10, 11], [20, 21], [30, 31]], [[-10, -11], [-20, -21]]);
        log.Write(new(0, 0, Phase.Probe, [1, 2], null));
        for (int step = 0; step < episode.Actions.Count; step++)
            log.Write(new(1 + step, 1, Phase.Probe, episode.Actions[step], episode.Interventions.ElementAtOrDefault(step)));
        return ProbeRows.Archived(episode, firstRound: 1, log);
    }
}
