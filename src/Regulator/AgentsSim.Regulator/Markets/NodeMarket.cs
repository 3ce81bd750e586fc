using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Markets;

/// <summary>Our own agents, on their nodes, for one attempt. <paramref name="failed"/> abandons it at once.</summary>
internal sealed class NodeMarket(NodeLinks nodes, BroadcastActions actions, BriefedTiming timing, CancellationToken failed)
    : IMarket
{
    private FreePace? freePlay;

    /// <summary>How well the agents' clocks were kept, in the episodes of free mode that have ended.</summary>
    public ClockRecord Clocks { get; private set; } = new();

    public async ValueTask<RunEvent> OpenAsync(RunCommand.OpenEpisode open, RunState state)
    {
        nodes.TellAll(new StartEpisode(nodes.Attempt, open.Round, open.Timed, open.Free, open.Reset));
        GatheredActions start = await nodes.GatherActionsAsync(open.Round);
        TimeSpan period = TimeSpan.FromSeconds(timing.RegulatorPeriod);
        freePlay = open.Free ? new(nodes, open.Round, start.Actions, period, failed) : null;
        return actions.TakeIn(start, state);
    }

    public async ValueTask<RunEvent> PlayAsync(RunCommand.Play play, RunState state)
    {
        GatheredActions round = await (freePlay?.PlayAsync(play) ?? nodes.PlayAsync(play));
        return actions.TakeIn(round, state);
    }

    public async ValueTask<RunEvent.EpisodeClosed> CloseAsync()
    {
        if (freePlay is null)
            return new();
        double due = freePlay.Elapsed.TotalSeconds * timing.TurnsPerSecond;
        MeasuredStaleness measured = await freePlay.StopAsync();
        Clocks = Clocks.Plus(new(measured.Intervention.Count, due));
        return new(measured);
    }

    public double[] Observe(RunState state) => actions.Observe(state);

    public Deviation DistanceFrom(double[] target) => actions.DistanceFrom(target);

    public bool IsAtLimit(double[] interventions, int steerRound) => actions.IsAtLimit(interventions, steerRound);
}
