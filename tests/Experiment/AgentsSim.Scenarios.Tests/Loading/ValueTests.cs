using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;

namespace AgentsSim.Scenarios.Tests.Loading;

public class ValueTests
{
    [Fact]
    public void Only_the_game_and_the_target_are_required()
    {
        Scenario scenario = Load.With();
        Assert.Equal([1, 2, 4], scenario.Game.Q);
        Assert.Equal([-0.5, -0.5, -0.5], scenario.Game.W);
        Assert.Equal([0, 0, 0], scenario.Game.Start);
        Assert.Equal([0.5, 0.25], scenario.Game.Network.WeightsOf(1).ToArray());
        Assert.Equal(new DesignOptions(), scenario.Regulator.Design with { Timing = null });
        Assert.Equivalent(new TimingBounds { WhileProbing = true }, scenario.Regulator.Design.Timing);
        Assert.Equal((1, new ProbeSettings(), new SteerSettings()), (scenario.Seed, scenario.Regulator.Probe, scenario.Steer));
        Assert.True(scenario.Timing.IsLockStep);
    }

    [Fact]
    public void Every_setting_arrives()
    {
        Scenario scenario = Load.Text(Load.Small + """
              budget: {min: -3, max: [4, 5, 6]}
              probe: {rounds: 80, range: [-1, 3], guard: 1000}
              design: {method: sdp, decay: 0.9, max_delay: 2, noise_bound: 0.01}
            seed: 9007199254740993
            steer: {rounds: 1e3, tolerance: 1.0e-4}
            timing:
              mode: free
              during: steering
              neighbor_delay: {uniform: [1, 3], per: message}
              intervention_delay: [0, 2, 1]
              observation_delay: 4
              activation: [0.5, 1, 0.25]
              loss: 0.1
              inertia: 0.2
              noise: 0.3
              clocks: {agents: 0.02, regulator: 0.05}
            privacy:
              mask: {epsilon: 2, d: 1, q: 0.1}
            record: parquet
            """);
        (DesignOptions design, Timing timing) = (scenario.Regulator.Design, scenario.Timing);
        Assert.Equal([-3, -3, -3, 4, 5, 6], design.Budget.Min.Concat(design.Budget.Max));
        Assert.Equal(
            new DesignOptions { Method = DesignMethod.Sdp, Decay = 0.9, MaxDelay = 2, NoiseBound = 0.01 },
            design with { Budget = null });
        Assert.Equal((9007199254740993, new ProbeSettings(80, -1, 3, 1000)), (scenario.Seed, scenario.Regulator.Probe));
        Assert.Equal((new SteerSettings(1000, 1e-4), new MaskSettings(2, D: 1, Q: 0.1)), (scenario.Steer, scenario.Mask));
        Assert.Equal((TimingMode.Free, TimingScope.Steering, RecordKind.Parquet), (timing.Mode, timing.During, scenario.Record));
        Assert.Equal((new Delay(1, 3, DelayDraw.Message), Delay.Fixed(4)), (timing.NeighborDelay, timing.ObservationDelay));
        Assert.Equal([0, 2, 1], timing.InterventionDelay.Listed);
        Assert.Equal((0.25, 0.1, 0.2, 0.3), (timing.Activation[2], timing.Loss[2], timing.Inertia[2], timing.Noise[2]));
        Assert.Equal((0.02, 0.05), (timing.Clocks.AgentPeriod[1], timing.Clocks.RegulatorPeriod));
    }

    [Fact]
    public void Activation_may_name_an_order()
    {
        Assert.Equal(ActivationOrder.RoundRobin, Load.With("timing.activation=round-robin").Timing.ActivationOrder);
        Assert.Equal(ActivationOrder.OneAtATime, Load.With("timing.activation=one_at_a_time").Timing.ActivationOrder);
    }

    [Fact]
    public void The_cournot_form_maps_to_q_w_and_d()
    {
        Game game = Load.With("game.cournot={alpha: [10, 11, 12], beta: 0.5, ell: 0.25, a: 1, b: 2}").Game;
        Assert.Equal(new Payoff(1.5, -0.5, 10), game.PayoffOf(2));
    }

    [Fact]
    public void A_draw_depends_only_on_the_seed_the_key_and_the_agent()
    {
        static Game Drawn(params string[] more) =>
            Load.With(["game.network={generate: ring, agents: 2000}", "regulator.target=1", "game.q={uniform: [1, 2]}", .. more])
                .Game;
        double[] q = Drawn().Q;
        Game other = Drawn(
            "game.network.agents=3000", "game.d={uniform: [1, 2]}", "game.w={normal: [3, 0.5]}", "game.x0={choice: [1, 4]}");

        Assert.Equal(q, other.Q[..2000]);
        Assert.NotEqual(other.Q, other.D);
        Assert.NotEqual(q, Drawn("seed=2").Q);
        Assert.True(q.Min() is >= 1 and < 1.01 && q.Max() is > 1.99 and < 2);
        Assert.Equal(0.5, Math.Sqrt(other.W.Average(w => (w - 3) * (w - 3))), 0.03);
        Assert.Equal([1, 4], other.Start.Distinct().Order());
    }

    [Fact]
    public void Targets_and_the_start_may_come_from_the_game()
    {
        Scenario scenario = Load.With("game.x0=nash", "regulator.target.nash=0.8");
        Assert.All(scenario.Game.InterventionsHolding(scenario.Game.Start), u => Assert.Equal(0, u, 1e-12));
        Assert.Equal(scenario.Game.Start.Select(x => 0.8 * x), scenario.Regulator.Target);
        Assert.Equal(Equilibria.WelfareOptimum(scenario.Game), Load.With("regulator.target=welfare").Regulator.Target);
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("game.x0=nash", "game.x0")]
    [InlineData("regulator.target=welfare", "regulator.target")]
    [InlineData("regulator.target={nash: 0.8}", "regulator.target")]
    public void A_mask_is_called_void_when_true_parameters_reach_the_regulator(string set, string key) =>
        Load.Says(Assert.Single(Load.With(set, "privacy.mask={epsilon: 1, d: 1}").Warnings), key, "void");

    [Fact]
    public void W_is_scaled_to_the_spectral_radius()
    {
        Game game = Load.With("game.spectral_radius=1.25").Game;
        Assert.Equal(1.25, SpectralRadius.Of(game.Network, game.Gains()), 1e-12);
        Assert.True(game.W[0] < 0);
    }

    [Fact]
    public void A_generated_network_takes_weights_and_normalization()
    {
        Network network = Load.With("game.network={generate: complete, agents: 3, weight: {uniform: [0.1, 1]}}").Game.Network;
        Assert.Equal(network.Weights, network.Transposed().Weights);
        Assert.Equal(3, network.Weights.Distinct().Count());
        Assert.Equal(
            [0.5, 0.5, 1, 1], Load.With("game.network={generate: star, agents: 3, normalize: rows}").Game.Network.Weights);
    }

    [Fact]
    public void An_override_replaces_or_removes_and_leaves_the_source_unchanged()
    {
        var source = new ScenarioSource(Load.Small + "  budget: [-8, 8]", "s.yaml", "");
        Assert.Null(source.Load(["regulator.budget=null"]).Regulator.Design.Budget);
        Assert.Equal(6, source.Load(["game.network.generate=complete", "game.network.agents=3"]).Game.Network.Links);
        Assert.Equal("a: b=c", source.Load(["name=first", "name=a: b=c"]).Name);
        Assert.Equal([8, 8, 8], source.Load([]).Regulator.Design.Budget.Max);
    }

    [Fact]
    public void Json_and_yaml_with_aliases_give_the_same_scenario()
    {
        string expected = Load.Contents(Load.With());
        Assert.Equal(expected, Load.Contents(Load.Text(Load.Small.Replace(' ', '\u00a0'))));
        Assert.Equal(expected, Load.Contents(Load.Text("""
            // Editors allow comments and a last comma.
            {"game": {"q": [1, "2", 4], "w": -0.5, "d": 6, "network": {"matrix": [[0,1,0],[0.5,0,0.25],[0,1,0]]}},
             "regulator": {"target": [1, 2, 3]},}
            """)));
        Assert.Equal(expected, Load.Contents(Load.Text(
            "{Game: {Q: [1, 2, 4], w: −0.5, d: 6, network: {matrix: [&end [0, 1, 0], [.5, 0, .25], *end]}}, regulator: " +
            "{target: [1, 2, 3]}}")));
    }
}
