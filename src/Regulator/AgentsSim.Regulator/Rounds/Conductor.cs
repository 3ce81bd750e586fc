using System.Diagnostics;
using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Prices;
using static AgentsSim.Regulator.Phases.RunCommand;
using static AgentsSim.Regulator.Phases.RunEvent;

namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// The loop of every run. It carries out the commands of a <see cref="RunMachine"/> between a market and the regulator, and has
/// each round recorded. It never looks into what they exchange.
/// </summary>
internal sealed class Conductor(RegulatorSetup setup, IMarket market, IRegulatorLink regulator, IRecorder recorder)
{
    private readonly bool byPrices = setup.Brief.Settings.SteersByPrices;

    /// <summary>The run goes on for as long as an outside program does, whatever the stopping rule says.</summary>
    public bool EndsByCaller { get; init; }

    /// <summary>Where the regulator's log and its designs go.</summary>
    public RunFiles? Files { get; init; }

    public Checkpointer? Checkpoints { get; init; }

    public IProgress<ProgressReport>? Progress { get; init; }

    /// <summary>Plays to the end. <paramref name="interrupt"/> ends the run between two rounds, with a checkpoint.</summary>
    public async Task<RunState> RunAsync(RunState from, CancellationToken interrupt)
    {
        var machine = new RunMachine(setup, EndsByCaller);
        Transition now = machine.Step(from, new Began());
        long began = Stopwatch.GetTimestamp();
        while (now.Command is not Finish)
        {
            bool stop = now.Command.IsBetweenRounds && interrupt.IsCancellationRequested;
            if (Checkpoints is not null && now.Command.IsBetweenRounds && (stop || Checkpoints.IsDue))
            {
                await Checkpoints.SaveAsync(now.State);

                // A phase's seconds are all of its time but that of the checkpoints.
                began = Stopwatch.GetTimestamp();
            }

            RunEvent? happened = stop ? new Interrupted() : await CarryOutAsync(now.Command, now.State, interrupt);
            long ended = Stopwatch.GetTimestamp();
            if (happened is not null)
                now = machine.Step(now.State, happened with { Took = Stopwatch.GetElapsedTime(began, ended) });
            began = ended;
        }
        return now.State;
    }

    // Null if an interrupt cut the command short.
    private async ValueTask<RunEvent?> CarryOutAsync(
        RunCommand command, RunState state, CancellationToken interrupt) => command switch
        {
            OpenEpisode open => await market.OpenAsync(open, state),
            Play play => await market.PlayAsync(play, state),
            Consult consult => await ConsultAsync(consult, state),
            AskForAnswer => await TakeAsync(await regulator.AnswerAsync(state.Phase), market.Observe(state), state),
            CloseEpisode => await market.CloseAsync(),
            _ => await DesignAsync(state, interrupt),
        };

    private async ValueTask<Decided> ConsultAsync(Consult consult, RunState state)
    {
        double[] observed = market.Observe(state);
        Decision decision = IsSkipped(consult)
            ? new(state.Issued) { Prices = byPrices ? state.Caps!.Prices : null }
            : await regulator.DecideAsync(consult.Showing(observed));
        return await TakeAsync(decision, observed, state);
    }

    private bool IsSkipped(Consult consult)
    {
        RegulatorSettings settings = setup.Brief.Settings;
        return consult is { Phase: RunPhase.Steer, IsLast: false }
            && !Steering.IsRegulatorsTurn(consult.SteerRound, settings.Every, settings.NewGoalAt(consult.SteerRound) is not null);
    }

    // A round is recorded once, when it is answered.
    private async ValueTask<Decided> TakeAsync(Decision decision, double[] observed, RunState state)
    {
        if (decision.NextPhase is not null)
            return new(decision);
        Progress?.Report(decision.Progress ?? Summaries.Progress(state));
        await RecordAsync(CapTracker.WithPrices(state, decision.Prices), observed, decision.Interventions);
        bool isAtLimit = state.IsSteering && decision.Interventions is { } issued && market.IsAtLimit(issued, state.SteerRounds);
        return new(decision) { IsAtLimit = isAtLimit };
    }

    private ValueTask RecordAsync(RunState state, double[] observed, double[]? interventions)
    {
        Files?.Log.Write(new(state.LastRound, state.Episode, state.RecordedPhase, observed, interventions));
        return recorder.RecordAsync(state, observed, interventions);
    }

    private async Task<RunEvent?> DesignAsync(RunState state, CancellationToken interrupt)
    {
        DesignResult? result = await regulator.DesignAsync();
        if (result is null)
            return interrupt.IsCancellationRequested ? null : await LeaveUnansweredAsync(state);
        if (result.Design is { } design)
            Files?.Write(design, state.With(result).Designs.Count, result.Origin);
        ChosenTarget? chosen = result.Chosen.At(state.SteerRounds);
        return new Designed(result) { FromChosenTarget = chosen is null ? null : market.DistanceFrom(chosen.Target) };
    }

    // The caller left during the design. No checkpoint will bring back the round that waited for it.
    private async Task<Interrupted> LeaveUnansweredAsync(RunState state)
    {
        await RecordAsync(state, market.Observe(state), interventions: null);
        return new();
    }
}
