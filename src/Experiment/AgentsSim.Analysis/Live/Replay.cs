using System.Threading.Channels;
using AgentsSim.Analysis.Reports;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Analysis.Live;

/// <summary>Plays a saved run to the live page, from its files and as often as the viewer asks.</summary>
public static class Replay
{
    /// <summary>Serves until it is cancelled, and then returns. The first round waits for the page to be opened.</summary>
    public static async Task ServeAsync(SavedRun run, Action<Uri> announce, CancellationToken cancel)
    {
        string rounds = TrajectoryReader.Find(run.Folder)
            ?? (run.Scenario is null ? run.LogOfActions : null)
            ?? throw new InputException($"{run.Folder.Root} holds no trajectory to replay. {HowToGetOne(run)}");
        var restarts = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
        var sampler = new FrameSampler(run.Scenario, run.Names, run.Regulator, replay: true, run.Timeline.Events);
        await using var server = new LiveServer(sampler, () => restarts.Writer.TryWrite(true), CancellationToken.None);
        announce(server.Url);
        try
        {
            await server.Opened.WaitAsync(cancel);
            while (true)
            {
                using var pass = CancellationTokenSource.CreateLinkedTokenSource(cancel);
                Task playing = Task.Run(() => PlayAsync(run, rounds, server, pass.Token), CancellationToken.None);
                Task restart = restarts.Reader.ReadAsync(cancel).AsTask();
                await await Task.WhenAny(playing, restart);
                await restart;
                await pass.CancelAsync();
                await playing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            // This is how a replay ends.
        }
    }

    private static string HowToGetOne(SavedRun run) => run is { Scenario: null, Regulator.Sees: Visibility.Totals }
        ? "Its regulator saw only totals, and the agents' actions stayed on their nodes."
        : "Run it again with --set record=csv or record=parquet.";

    private static async Task PlayAsync(SavedRun run, string rounds, LiveServer server, CancellationToken cancel)
    {
        // The regulator's log differs from the trajectory only when its observations were late.
        bool late = run.Scenario?.Timing.ObservationDelay.Max > 0, logged = late && run.LogOfActions is not null;
        double[] unknown = [.. Enumerable.Repeat(double.NaN, late ? run.Names.Count : 0)];
        using IEnumerator<RoundRecord> log = (logged ? TrajectoryReader.Read(run.Folder.RegulatorLog) : []).GetEnumerator();
        using IEnumerator<RoundRecord> capLog = CapLog.Read(run.Folder, run.Regulator).GetEnumerator();
        RoundRecord? seen = null;
        RoundRecord? ofCaps = null;
        foreach (RoundRecord round in TrajectoryReader.Read(rounds))
        {
            cancel.ThrowIfCancellationRequested();
            while ((seen is null || seen.Round < round.Round) && log.MoveNext())
                seen = log.Current;
            double[] observed = seen?.Round == round.Round ? seen.Actions : late ? unknown : round.Actions;
            if (round.Actions.Length != run.Names.Count || observed.Length != run.Names.Count)
                throw SavedRun.Mismatch(rounds);
            while ((ofCaps is null || ofCaps.Round < round.Round) && capLog.MoveNext())
                ofCaps = capLog.Current;
            RoundRecord whole = round with { Caps = ofCaps?.Round == round.Round ? ofCaps.Caps : null, Chosen = run.Chosen };
            await server.Show(whole, observed, cancel);
        }
        server.Finish(run.Summary, CertificateSection.VerdictOn(run));
    }
}
