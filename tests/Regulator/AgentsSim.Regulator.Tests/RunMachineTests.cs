using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Phases;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using static AgentsSim.Regulator.Phases.RunCommand;
using static AgentsSim.Regulator.Phases.RunEvent;

namespace AgentsSim.Regulator.Tests;

public class RunMachineTests
{
    private static readonly RegulatorSetup OneAgent =
        new(new(null, new([3], new(), new())), new(Rounds: 200), new(), RecordKind.Csv, new(1), new(2), [[0]]);

    [Fact]
    public void A_run_probes_designs_steers_and_finishes()
    {
        (RunState state, List<RunCommand> commands) = Drive(OneAgent);

        Assert.Equal(
            "OpenEpisode Consult Play Consult CloseEpisode MakeDesign OpenEpisode Consult Play",
            string.Join(' ', commands.Take(9).Select(command => command.GetType().Name)));
        Assert.Equal([typeof(CloseEpisode), typeof(Finish)], commands[^2..].Select(command => command.GetType()));
        Assert.Equal((RunStatus.Converged, 1, 1, 9), (state.Ending, state.ProbeRounds, state.ProbeEpisodes, state.SteerRounds));
        Assert.Equal(10, Assert.Single(state.Segments).CalmRounds);
        Assert.True(commands.OfType<Consult>().Last() is { IsLast: true, Phase: RunPhase.Steer, Episode: 1, Round: 11 });
    }

    [Fact]
    public void A_refused_design_ends_the_run_before_steering()
    {
        (RunState state, List<RunCommand> commands) = Drive(OneAgent, refusal: "no");

        Assert.Equal((RunStatus.DesignFailed, "no"), (state.Ending, state.Reason));
        Assert.IsType<MakeDesign>(commands[^2]);
    }

    [Fact]
    public void An_interrupt_closes_the_open_episode_and_then_finishes()
    {
        var machine = new RunMachine(OneAgent);

        (RunState state, RunCommand command) = machine.Step(new() { Issued = [1] }, new Interrupted());

        Assert.IsType<CloseEpisode>(command);
        Assert.IsType<Finish>(machine.Step(state, new EpisodeClosed()).Command);
        Assert.Equal(RunStatus.Interrupted, state.Ending);
    }

    [Fact]
    public void The_regulator_is_shown_actions_as_late_as_its_delay()
    {
        RegulatorSetup late = OneAgent with { Timing = new() { ObservationDelay = Delay.Fixed(2) } };

        List<double> shown = [];
        Drive(late, action: step => step, see: seen => shown.Add(seen[0]));

        Assert.Equal([0, 0, 0, 1, 2], shown.Skip(2).Take(5));
    }

    [Theory]
    [InlineData(1, 0, 0, 9)]
    [InlineData(30, 0, 0, 30)]
    [InlineData(30, 5, 0, 35)]
    [InlineData(1, 0, 0.99, 99)]
    [InlineData(500, 0, 0, 200)]
    public void Calm_counts_as_settled_only_once_everyone_has_answered_it(int lag, int observed, double inertia, int rounds)
    {
        var timing = new Timing { ObservationDelay = Delay.Fixed(observed), Inertia = PerAgent.All(inertia) };

        RunState state = Drive(OneAgent with { Timing = BriefedTiming.Of(timing, OneAgent.Brief.Settings) }, lag).State;

        Assert.Equal((rounds < 200 ? RunStatus.Converged : RunStatus.NotConverged, rounds), (state.Ending, state.SteerRounds));
    }

    [Fact]
    public void Growth_far_beyond_the_games_scale_is_divergence() =>
        Assert.Equal(RunStatus.Diverged, Drive(OneAgent, action: step => Math.Pow(10, step)).State.Ending);

    [Fact]
    public void Probing_again_is_a_phase_and_no_round_is_shown_twice()
    {
        var machine = new RunMachine(OneAgent);
        RunState state = new() { Phase = RunPhase.Steer, Issued = [1], Round = 5, Segment = new() { Rounds = 4 } };
        var played = new Played(new(new(Largest: 1, SumOfSquares: 1, TargetSize: 3), Paid: 0), InformedAsOf: 0);
        var answered = new Decided(new([1]));
        var spoiled = new Designed(new(null, null) { NeedsNewProbe = true });
        RunEvent[] events =
        [
            played, new Decided(Decision.AskFor(RunPhase.ProbeAgain)), answered,
            played, new Decided(Decision.AskFor(RunPhase.Redesign)), spoiled, answered,
            played, new Decided(Decision.AskFor(RunPhase.Steer)), answered,
        ];

        List<string> steps = [];
        foreach (RunEvent happened in events)
        {
            Transition next = machine.Step(state, happened);
            state = next.State;
            steps.Add($"{state.Phase}:{next.Command.GetType().Name}");
        }

        Assert.Equal(
            "Steer:Consult ProbeAgain:AskForAnswer ProbeAgain:Play " +
            "ProbeAgain:Consult Redesign:MakeDesign ProbeAgain:AskForAnswer ProbeAgain:Play " +
            "ProbeAgain:Consult Steer:AskForAnswer Steer:Play",
            string.Join(' ', steps));
        Assert.Equal((8, 7, 3), (state.Round, state.SteerRounds, state.TotalError));
    }

    // A probe of one round, and agents that act on information that is so many steps old.
    private static (RunState State, List<RunCommand> Commands) Drive(
        RegulatorSetup setup, int lag = 1, string refusal = null, Func<int, double> action = null, Action<double[]> see = null)
    {
        var machine = new RunMachine(setup);
        var actions = new BroadcastActions(setup);
        (RunState state, RunCommand command) = machine.Step(new(), new Began());
        List<RunCommand> commands = [command];
        for (int step = 0; command is not Finish; commands.Add(command))
        {
            step = command is OpenEpisode ? 0 : command is Play ? step + 1 : step;
            if (command is Consult)
                see?.Invoke(actions.Observe(state));
            (state, command) = machine.Step(state, command switch
            {
                OpenEpisode or Play => actions.TakeIn(new([action?.Invoke(step) ?? 3], step - lag), state),
                Consult { IsLast: true } => new Decided(new(null)),
                Consult { Phase: RunPhase.Probe } when step == 1 => new Decided(new(null, ProbeIsComplete: true)),
                Consult => new Decided(new([1])),
                MakeDesign => new Designed(new(null, refusal)),
                _ => new EpisodeClosed(),
            });
        }
        return (state, commands);
    }
}
