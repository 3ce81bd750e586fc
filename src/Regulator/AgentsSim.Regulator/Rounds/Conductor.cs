using System.Diagnostics;
using Akka;
using Akka.Actor;
using static AgentsSim.Regulator.Phases.RunCommand;
using static AgentsSim.Regulator.Phases.RunEvent;

namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// Carries out the commands of a <see cref="RunMachine"/> for one attempt, between the nodes and the regulator actor, and
/// records what both do. <paramref name="failed"/> abandons the attempt at once.
/// </summary>
internal sealed class Conductor(
    RegulatorSetup setup, RunOptions options, NodeLinks nodes, IActorRef regulator, RunFiles? files, CancellationToken failed)
{
    private const int HugeGame = 500_000;

    private readonly DecisionAddress decisions = new(regulator);
    private FreePace? freePlay;
    private ClockRecord clocks = new();

    /// <summary>Plays to the end. <paramref name="interrupt"/> ends the run between two rounds, with a checkpoint.</summary>
    public async Task<RunOutcome> RunAsync(RunState from, CancellationToken interrupt)
    {
        var machine = new RunMachine(setup, endsByCaller: options.Caller is { RunsEpisodes: true });
        (RunState state, RunCommand command) = machine.Step(from, new Began());
        while (command is not Finish)
        {
            bool stop = command.IsBetweenRounds && interrupt.IsCancellationRequested;
            if (files is not null && (stop || (command.IsBetweenRounds && files.IsCheckpointDue)))
                await files.CheckpointAsync(state, nodes, () => regulator.Ask<RegulatorMemory>(new Remember(), failed));
            long began = Stopwatch.GetTimestamp();
            if ((stop ? new Interrupted() : await CarryOutAsync(command, state, interrupt)) is { } happened)
                (state, command) = machine.Step(state, happened with { Took = Stopwatch.GetElapsedTime(began) });
        }
        await regulator.Ask<Done>(new Conclude(), failed);
        IReadOnlyList<PlayFeature>? features =
            options.AsksNodes ? await NodeInquiry.FeaturesAsync(setup, state.Designs, nodes) : null;
        RunDigest? digest = files?.Complete();
        RunSummary summary = clocks.Explain(Summaries.Of(state, setup));
        return new(summary, state.Designs, state.Broadcast.Newest, state.LastSteering)
        {
            Digest = digest,
            KnownFeatures = features,
        };
    }

    // Null if an interrupt cut the command short.
    private async Task<RunEvent?> CarryOutAsync(RunCommand command, RunState state, CancellationToken interrupt) => command switch
    {
        OpenEpisode open => await OpenAsync(open),
        Play play => await (freePlay?.PlayAsync(play) ?? nodes.PlayAsync(play)),
        Consult consult => await ConsultAsync(consult.Observation, state, interrupt),
        CloseEpisode => await CloseAsync(),
        _ => await DesignAsync(state, interrupt),
    };

    private async Task<Played> OpenAsync(OpenEpisode open)
    {
        nodes.TellAll(new StartEpisode(nodes.Attempt, open.Round, open.Timed, open.Free, open.Reset));
        Played start = await nodes.GatherActionsAsync(open.Round);
        TimeSpan period = TimeSpan.FromSeconds(setup.Timing.RegulatorPeriod);
        freePlay = open.Free ? new(nodes, open.Round, start.Actions, period, failed) : null;
        return start;
    }

    private async Task<EpisodeClosed> CloseAsync()
    {
        if (freePlay is null)
            return new();
        double due = freePlay.Elapsed.TotalSeconds * setup.Timing.TurnsPerSecond;
        MeasuredStaleness measured = await freePlay.StopAsync();
        clocks = clocks.Plus(new(measured.Intervention.Count, due));
        return new(measured);
    }

    private async Task<Decided> ConsultAsync(Observation seen, RunState state, CancellationToken interrupt)
    {
        Decision decision = await decisions.AskAsync(seen, failed);
        if (decision.IsDeferred)
            return new(decision);
        var round = new RoundRecord(seen.Round, seen.Episode, seen.Phase, state.Broadcast.Newest, decision.Interventions)
        {
            SteerRound = seen.SteerRound,
        };
        files?.Write(round);
        if (options.Caller is { RunsEpisodes: true })
            files?.Flush();
        options.Progress?.Report(decision.Progress ?? Summaries.Progress(state));

        // Free play has no barrier that a watcher could hold.
        if (options.Watcher?.Show(round, seen.Actions) is { IsCompleted: false } shown && freePlay is null)
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(interrupt, failed);
            await shown.WaitAsync(either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        return new(decision);
    }

    private async Task<Designed?> DesignAsync(RunState state, CancellationToken interrupt)
    {
        CollectIfHuge();
        DesignResult result;
        try
        {
            result = await regulator.Ask<DesignResult>(new DesignNow(), failed);
        }
        catch (Exception) when (interrupt.IsCancellationRequested)
        {
            return null;
        }
        if (result.Design is { } design)
            files?.Write(design, state.With(result).Designs.Count, result.Origin);
        CollectIfHuge();
        return new(result);
    }

    // Memory peaks here, with the whole probe held. A collection in the background would end only once the next phase had piled
    // its own garbage on top.
    private void CollectIfHuge()
    {
        if (setup.Agents >= HugeGame)
            GC.Collect();
    }
}
