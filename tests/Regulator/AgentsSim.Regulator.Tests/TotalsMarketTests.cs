using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Phases;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Tests;

/// <summary>The real loop, over a market that reports only the total of its actions, and takes one tax for all.</summary>
public class TotalsMarketTests
{
    private const int Agents = 200;
    private const double Cap = 1500;

    // No agent has a target.
    private static readonly RegulatorSetup Setup = new(
        new(null, new(Target: [], new(), new()) { Policy = PolicyKind.Integral }), new(Rounds: 400), new(), RecordKind.Csv,
        new(1), new(2), [[.. Enumerable.Range(0, Agents)]]);

    [Fact]
    public async Task A_tax_holds_a_cap_though_the_regulator_sees_no_single_action()
    {
        using var temp = new TempFolder();
        var policy = new TaxPolicy(step: 0.5 / Agents);

        RunSummary run = await RunAsync(policy, temp.Path);

        Assert.Equal(RunStatus.Converged, run.Status);
        Assert.Equal(Agents, run.Agents);
        Assert.Equal((long)Agents * run.SteerRounds, run.AgentUpdates);
        Assert.All(policy.Seen, seen => Assert.Single(seen));

        // The experimenter has every action all the same, and they bear out the summary.
        RoundRecord[] rounds = [.. TrajectoryReader.Read(new RunFolder(temp.Path).TrajectoryCsv)];
        Assert.Equal(policy.Seen.Select(seen => seen[0]), rounds.Select(round => round.Actions.Sum()));
        Assert.Equal(Agents, rounds[^1].Actions.Distinct().Count());
        Assert.Equal(Cap, rounds[^1].Actions.Sum(), 1e-6);
        Assert.Equal(rounds.Sum(round => Math.Pow(round.Actions.Sum() - Cap, 2)), run.TotalError.Value, 1e-6);
        double paid = rounds.Zip(rounds.Skip(1), (offer, answer) => offer.Interventions[0] * answer.Actions.Sum()).Sum();
        Assert.Equal(paid, run.TotalPaid.Value, 1e-6);
    }

    [Theory]
    [InlineData(0, RunStatus.NotConverged)]
    [InlineData(5, RunStatus.Diverged)]
    public async Task The_stopping_rule_tells_a_failure_from_totals_too(double step, RunStatus expected)
    {
        using var temp = new TempFolder();

        RunSummary run = await RunAsync(new TaxPolicy(step / Agents), temp.Path);

        Assert.Equal(expected, run.Status);
    }

    private static async Task<RunSummary> RunAsync(TaxPolicy policy, string folder)
    {
        using var trajectory = TrajectoryRecorder.Open(new(folder), RecordKind.Csv, Setup.Names, new double[Agents]);
        var firms = new Firms(trajectory);
        var conductor = new Conductor(Setup, market: firms, new DirectLink(policy, progress: null, default), recorder: firms);
        RunState end = await conductor.RunAsync(RunState.AtStart(Setup.Brief.Settings), CancellationToken.None);
        trajectory.Complete();
        return Summaries.Of(end, Setup);
    }

    /// <summary>Stands for the nodes: they hold the actions, and write the trajectory themselves.</summary>
    private sealed class Firms(TrajectoryRecorder trajectory) : IMarket, IRecorder
    {
        private double[] actions = new double[Agents];

        public ValueTask<RunEvent> OpenAsync(RunCommand.OpenEpisode open, RunState state) => new(Report(price: 0));

        public ValueTask<RunEvent> PlayAsync(RunCommand.Play play, RunState state)
        {
            double price = Assert.Single(play.Interventions);
            double[] before = actions;
            actions = [.. Enumerable.Range(0, Agents).Select(n => 10 + (0.01 * n) + price - (0.2 * before[(n + 1) % Agents]))];
            return new(Report(price));
        }

        public ValueTask<RunEvent.EpisodeClosed> CloseAsync() => new(new RunEvent.EpisodeClosed());

        public double[] Observe(RunState state) => [actions.Sum()];

        public bool IsAtLimit(double[] interventions, int steerRound) => false;

        public ValueTask RecordAsync(RunState state, double[] observed, double[] interventions)
        {
            double[] each = interventions is [double price] ? [.. Enumerable.Repeat(price, Agents)] : null;
            trajectory.Write(new(state.LastRound, state.Episode, state.RecordedPhase, actions, each));
            return ValueTask.CompletedTask;
        }

        private RunEvent.Played Report(double price)
        {
            double total = actions.Sum();
            double gap = total - Cap;
            return new(new(new(Math.Abs(gap), gap * gap, TargetSize: Cap), Paid: price * total), InformedAsOf: int.MaxValue);
        }
    }

    private sealed class TaxPolicy(double step) : IPolicy
    {
        private double price;

        public List<double[]> Seen { get; } = [];

        public IReadOnlyList<Episode> Probe => [];

        public double[] SaveState() => [price];

        public Decision Decide(Observation seen)
        {
            Seen.Add(seen.Actions);
            price += step * (Cap - seen.Actions[0]);
            return new(seen.IsLast ? null : [price]);
        }

        public DesignResult Design(IProgress<ProgressReport> progress, CancellationToken cancel) => new(null, null);
    }
}
