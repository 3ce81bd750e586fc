using System.Diagnostics;
using AgentsSim.Design;
using AgentsSim.Protocol;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using Akka;
using Akka.Actor;

namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// Plays the rounds of one attempt: it stands between the nodes and the regulator actor, records what both do, and
/// passes on only what the regulator may observe. <paramref name="failed"/> abandons the attempt at once.
/// </summary>
internal sealed class Conductor(
    RegulatorSetup setup, RunOptions options, NodeLinks nodes, IActorRef regulator, RunFiles? files, CancellationToken failed)
{
    private readonly DelayLine sight = new(setup.Timing.ObservationDelay, setup.ObservationKey);
    private IPace pace = new LockStepPace(nodes);
    private RunState state = new();
    private ControllerDesign? design;
    private double[] lastSteering = [];

    /// <summary>Plays to the end. <paramref name="interrupt"/> ends the run between two rounds, with a checkpoint.</summary>
    public async Task<RunOutcome> RunAsync(RunState from, ControllerDesign? designed, CancellationToken interrupt)
    {
        (state, design) = (from, designed);
        while (state.Ending is null && !interrupt.IsCancellationRequested)
        {
            if (files is { IsCheckpointDue: true })
                await CheckpointAsync();
            (Stage stage, long began) = (state.Stage, Stopwatch.GetTimestamp());
            await (stage == Stage.Design ? DesignAsync(interrupt) : PlayRoundAsync(interrupt));
            state = Summaries.AddTime(state, stage, Stopwatch.GetElapsedTime(began));
        }
        return await ConcludeAsync();
    }

    private async Task PlayRoundAsync(CancellationToken interrupt)
    {
        double[] actions = await (state.Issued is { } issued ? pace.PlayAsync(state.Round, issued) : StartEpisodeAsync());
        state = Referee.Judge(state, actions, setup);
        double[] observed = Observe(actions);
        Decision decision =
            await regulator.Ask<Decision>(new Observation(state.Round, observed, state.Ending is not null), failed);

        var round = new RoundRecord(state.Round, state.Episode, state.Phase, actions, decision.Interventions);
        files?.Write(round);
        lastSteering = state.Stage == Stage.Steer ? decision.Interventions ?? state.Issued ?? [] : [];
        state = Referee.Advance(state, decision, setup);
        if (decision.Interventions is null)
            state = await pace.EndAsync(state);
        options.Progress?.Report(Summaries.Progress(state, setup));
        await ShowAsync(round, observed, interrupt);
    }

    private async Task<double[]> StartEpisodeAsync()
    {
        bool free = setup.IsFree(state.Phase);
        nodes.TellAll(new StartEpisode(nodes.Attempt, state.Round, setup.IsTimed(state.Phase), free));
        double[] start = await nodes.GatherActionsAsync(state.Round);
        TimeSpan period = TimeSpan.FromSeconds(setup.Timing.Clocks.RegulatorPeriod);
        pace = free ? new FreePace(nodes, state.Round, start, period, failed) : new LockStepPace(nodes);
        return start;
    }

    private double[] Observe(double[] actions) => setup.Timing.ObservationDelay.Max > 0 && setup.IsTimed(state.Phase)
        ? [.. Enumerable.Range(0, actions.Length).Select(agent => state.Broadcast.At(sight.Age(state.Round, agent))[agent])]
        : actions;

    private async Task ShowAsync(RoundRecord round, double[] observed, CancellationToken interrupt)
    {
        // Free play has no barrier that a watcher could hold.
        if (options.Watcher?.Show(round, observed) is not { IsCompleted: false } shown || setup.IsFree(round.Phase))
            return;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(interrupt, failed);
        await shown.WaitAsync(either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task DesignAsync(CancellationToken interrupt)
    {
        DesignResult result;
        try
        {
            result = await regulator.Ask<DesignResult>(new DesignNow(), failed);
        }
        catch (Exception) when (interrupt.IsCancellationRequested)
        {
            return;
        }
        design = result.Design;
        if (design is not null)
            files?.Write(design);
        state = design is null ? Referee.End(state, RunStatus.DesignFailed, result.WhyNone) : state with { Stage = Stage.Steer };
    }

    private Task CheckpointAsync() =>
        files?.CheckpointAsync(state, nodes, () => regulator.Ask<RegulatorMemory>(new Remember(), failed)) ?? Task.CompletedTask;

    private async Task<RunOutcome> ConcludeAsync()
    {
        if (state.Ending is null)
        {
            await CheckpointAsync();
            state = Referee.End(
                state.Issued is null ? state : await pace.EndAsync(state), RunStatus.Interrupted, "The run was interrupted.");
        }
        await regulator.Ask<Done>(new Conclude(), failed);
        RunSummary summary = Summaries.Of(state, setup, design);
        files?.Complete(summary);
        return new(summary, design, state.Broadcast.Newest, lastSteering);
    }
}
