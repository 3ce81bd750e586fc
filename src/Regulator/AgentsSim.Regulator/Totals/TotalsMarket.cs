using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Totals;

/// <summary>One party's share of a round's totals. Parties count from 0 within their node.</summary>
internal sealed record PartyShare(int Node, int Party, byte[] Bytes);

/// <summary>
/// Our own agents, as a regulator that sees only totals knows them, for one attempt. It sends out the goal and the prices, and
/// adds up the shares that come back. It is also the conductor's recorder, though all that it has to record are those totals.
/// </summary>
internal sealed class TotalsMarket(RegulatorSetup setup, NodeLinks nodes, TotalsLog? log) : IMarket, IRecorder
{
    private readonly TotalsLayout layout = new(setup.Brief.Settings.Caps.Count);
    private readonly TotalsRule rule = new(setup);
    private readonly GoalSender goals = new(setup, nodes);
    private readonly CapSight? caps = setup.Brief.Settings.Caps.Count > 0 ? new(setup) : null;

    /// <summary>The last round, unless this attempt has played none.</summary>
    public Tally? Last { get; private set; }

    /// <summary>See <see cref="RunOptions.Pace"/>.</summary>
    public Func<long, Task>? Pace { get; init; }

    public CancellationToken StopWaiting { get; init; }

    public ValueTask<RunEvent> OpenAsync(RunCommand.OpenEpisode open, RunState state) =>
        GatherAsync(new StartEpisode(nodes.Attempt, open.Round, open.Timed, open.Free), state);

    public ValueTask<RunEvent> PlayAsync(RunCommand.Play play, RunState state) =>
        GatherAsync(rule.OrderFor(play, state, nodes.Attempt), state);

    public async ValueTask<RunEvent.EpisodeClosed> CloseAsync()
    {
        await nodes.AskAllAsync<SteeringEnded>(new EndSteering(nodes.Attempt));
        return new();
    }

    public double[] Observe(RunState state) => [Last!.Unsettled, .. state.Caps?.Totals ?? []];

    public bool IsAtLimit(double[] interventions, int steerRound) => false;

    public async ValueTask RecordAsync(RunState state, double[] observed, double[]? interventions)
    {
        log?.Write(state.LastRound, Last!.Unsettled, caps?.RoundOf(state, isLast: interventions is null));

        // A node reports a round when it answers it, so the newest that a watcher can have seen is the one before.
        if (Pace is not null && state.LastRound > 0 && !setup.IsFree(Phase.Steer))
            await Pace(state.LastRound - 1).WaitAsync(StopWaiting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async ValueTask<RunEvent> GatherAsync(IToNode order, RunState state)
    {
        int round = state.SteerRounds;
        goals.SendFor(round);
        List<PartyShare> shares = [];
        foreach (MaskedShares ofNode in await nodes.AskAllAsync<MaskedShares>(order))
        {
            IEnumerable<byte[]> ofParties = ofNode.Shares.Chunk(layout.ShareBytes);
            shares.AddRange(ofParties.Select((share, party) => new PartyShare(ofNode.Node, party, share)));
        }
        log?.Write(round, shares);
        Last = layout.Add(shares.ConvertAll(share => share.Bytes));
        return rule.PlayedOf(Last, CapTotalsOf(Last), order as Advance, state);
    }

    private double[]? CapTotalsOf(Tally tally) =>
        tally.Has(Notice.Overflow) ? [.. tally.Totals.Select(_ => double.NaN)] : caps?.TotalsOf(tally.Totals);
}
