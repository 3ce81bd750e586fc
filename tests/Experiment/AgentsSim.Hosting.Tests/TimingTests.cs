using AgentsSim.Agents;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using CsCheck;

namespace AgentsSim.Hosting.Tests;

[Trait("Speed", "Slow")]
public class TimingTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly Dictionary<string, Timing> Models = new()
    {
        ["neighbor delay"] = new() { NeighborDelay = Delay.Fixed(2) },
        ["intervention delay"] = new() { InterventionDelay = Delay.Fixed(3) },
        ["observation delay"] = new() { ObservationDelay = Delay.Fixed(1) },
        ["listed delays"] =
            new() { NeighborDelay = Delay.PerAgent([0, 1, 2, 3, 0, 1]), InterventionDelay = Delay.PerAgent([2, 0, 0, 1, 0, 0]) },
        ["delay per agent"] = new() { NeighborDelay = new(0, 3), ObservationDelay = new(0, 2) },
        ["delay per link"] = new() { NeighborDelay = new(1, 3, DelayDraw.Link) },
        ["delay per message"] =
            new() { NeighborDelay = new(0, 4, DelayDraw.Message), InterventionDelay = new(1, 3, DelayDraw.Message) },
        ["activation"] = new() { Activation = new([0.2, 1, 0.5, 0.9, 0.3, 0.6]) },
        ["round robin"] = new() { ActivationOrder = ActivationOrder.RoundRobin },
        ["one at a time"] = new() { ActivationOrder = ActivationOrder.OneAtATime },
        ["loss"] = new() { Loss = PerAgent.All(0.4) },
        ["loss and delay"] = new() { Loss = PerAgent.All(0.4), NeighborDelay = Delay.Fixed(2) },
        ["inertia"] = new() { Inertia = PerAgent.All(0.5) },
        ["noise"] = new() { Noise = PerAgent.All(0.01) },
        ["everything"] = Samples.Unruly,
        ["everything, while steering"] = Samples.Unruly with { During = TimingScope.Steering },
    };

    public static TheoryData<string> ModelNames => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(ModelNames))]
    public async Task Each_model_follows_the_reference_recursion_on_any_number_of_nodes(string model)
    {
        var scenario = Samples.Game(6, radius: 1.1)
            .With(new ProbeSettings(Rounds: 120, Guard: 60)) with
        { Timing = Models[model], Steer = new(40) };

        Played played = await fixture.PlayAsync(scenario);

        ReferencePlay.Check(scenario, played);
        Assert.NotEqual((await fixture.PlayAsync(scenario with { Timing = new() })).Bits, played.Bits);
        Assert.Equal(played.Bits, (await fixture.PlayAsync(scenario.On(nodes: 3))).Bits);
    }

    [Fact]
    public Task Actors_agree_with_the_matrix_recursion() =>
        Gen.Select(Gen.Int[2, 12], Gen.Int[1, 1000], Gen.Double[0.3, 1.5]).SampleSeededAsync(20, async sample =>
        {
            var scenario = Samples.Game(sample.Item1, sample.Item2, sample.Item3);
            ReferencePlay.Check(scenario, await fixture.PlayAsync(scenario));
        });

    [Fact]
    public async Task Vectors_longer_than_a_batch_arrive_whole()
    {
        var scenario = Samples.Game(20_000, radius: 0.3)
            .With(new Design.DesignOptions { Method = Design.DesignMethod.Diagonal }) with
        { Steer = new(2) };

        Played alone = await fixture.PlayAsync(scenario), apart = await fixture.PlayAsync(scenario.On(nodes: 2));

        Assert.Equal(2, alone.Summary.SteerRounds);
        Assert.True(alone.Bits.AsSpan().SequenceEqual(apart.Bits));
    }

    [Fact]
    public async Task Another_seed_gives_another_trajectory()
    {
        var scenario = Samples.Game(4);
        Assert.NotEqual((await fixture.PlayAsync(scenario)).Bits, (await fixture.PlayAsync(scenario with { Seed = 2 })).Bits);
    }

    [Theory]
    [InlineData("neighbor delay")]
    [InlineData("activation")]
    [InlineData("loss")]
    [InlineData("inertia")]
    [InlineData("noise")]
    public async Task A_certificate_from_lock_step_does_not_cover_other_timing(string model)
    {
        Played played = await fixture.PlayAsync(
            Samples.Game(6) with { Timing = Models[model] with { During = TimingScope.Steering }, Steer = new(20) });

        Assert.True(played.Outcome.Design.Certified);
        Assert.False(played.Summary.Certified || played.Summary.StartCertified);
        Assert.NotEmpty(played.Summary.WhyNotCertified);
    }

    [Fact]
    public void Draws_have_the_stated_distributions()
    {
        var key = RandomKey.FromSeed(1, "test");
        var line = new DelayLine(new(1, 4, DelayDraw.Message), key);
        var rule = new RevisionRule(new() { Activation = PerAgent.All(0.3), Noise = PerAgent.All(2) }, 5, key);
        static double Share(Func<int, bool> holds) => Enumerable.Range(0, 20_000).Count(holds) / 20_000.0;

        Assert.All([1, 2, 3, 4], delay => Assert.Equal(0.25, Share(round => line.DelayOf(round, 1, 2) == delay), 0.015));
        Assert.Equal(0.2, Share(round => line.IsLost(round, 1, 2, 0.2)), 0.015);
        Assert.Equal(0.3, Share(round => rule.Revises(3, new(round, round, true))), 0.015);
        Assert.Equal(0.25, Share(round => rule.Adjust(3, new(round, round, true), 0, 0) is >= -2 and < -1), 0.015);
        Assert.Equal(1, Share(round => Math.Abs(rule.Adjust(3, new(round, round, true), 0, 0)) <= 2));
    }

    [Fact]
    public void Delays_are_drawn_as_often_as_asked()
    {
        static int Distinct(DelayDraw per, Func<DelayLine, int, int> vary) =>
            Enumerable.Range(0, 50).Select(i => vary(new(new(0, 3, per), RandomKey.FromSeed(1, "test")), i)).Distinct().Count();

        Assert.Equal(4, Distinct(DelayDraw.Agent, (line, agent) => line.DelayOf(0, agent, 0)));
        Assert.Equal(1, Distinct(DelayDraw.Agent, (line, i) => line.DelayOf(i, 7, i)));
        Assert.Equal(4, Distinct(DelayDraw.Link, (line, sender) => line.DelayOf(0, 7, sender)));
        Assert.Equal(1, Distinct(DelayDraw.Link, (line, round) => line.DelayOf(round, 7, 8)));
    }

    [Fact]
    public void Taking_turns_lets_exactly_one_agent_revise()
    {
        static int[] Movers(ActivationOrder order)
        {
            var rule = new RevisionRule(new() { ActivationOrder = order }, 3, RandomKey.FromSeed(1, "test"));
            return [.. Enumerable.Range(0, 30)
                .Select(k => Enumerable.Range(0, 3).Single(agent => rule.Revises(agent, new(100 + k, k, true))))];
        }

        Assert.Equal([0, 1, 2, 0, 1], Movers(ActivationOrder.RoundRobin)[..5]);
        Assert.Equal([0, 1, 2], Movers(ActivationOrder.OneAtATime).Distinct().Order());
        Assert.NotEqual(Movers(ActivationOrder.RoundRobin), Movers(ActivationOrder.OneAtATime));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Free_play_reaches_the_target_and_reports_its_staleness(int nodes)
    {
        var clocks = new FreeClocks { AgentPeriod = PerAgent.All(0.002), RegulatorPeriod = 0.01 };
        var timing = new Timing { Mode = TimingMode.Free, During = TimingScope.Steering, Clocks = clocks };
        // Gains this slow converge however the threads happen to be scheduled.
        var scenario = Samples.Game(4, radius: 0.3).With(new Design.DesignOptions { MaxDelay = 3 });
        scenario = scenario with { Timing = timing, Steer = new(3000, 1e-3) };

        RunSummary summary = (await fixture.PlayAsync(scenario.On(nodes))).Summary;

        Assert.Equal(RunStatus.Converged, summary.Status);
        Assert.False(summary.Repeatable || summary.Certified);
        Assert.All([summary.Staleness.Neighbor, summary.Staleness.Intervention, summary.Staleness.Observation], age =>
            Assert.True(age.Count > 0 && age.Mean > 0 && age.Max >= age.Mean));
    }
}
