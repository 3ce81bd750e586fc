using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Hosting.Tests;

/// <summary>Designs for a new goal, in a game whose d has shifted since the probe.</summary>
[Trait("Speed", "Slow")]
public class LaterDesignTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const int GoalRound = 60;

    private static readonly Scenario Market = Samples.Game(4, radius: 0.5) with { Steer = new(150) };

    private static readonly Scenario SameRound =
        Market.Shocked(GoalRound, "d", ShockKind.Add, 1, agent: 2).Aimed(GoalRound, 0.5, null);

    public static IEnumerable<object[]> Cases =>
        from kind in (string[])["exact", "budget", "noise", "noise and budget", "noise on links", "delays", "far start"]
        from shiftRound in (int[])[GoalRound - 20, GoalRound]
        select new object[] { kind, shiftRound };

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task The_true_u_star_lies_within_the_stated_error(string kind, int shiftRound)
    {
        Scenario market = OfKind(kind);
        Scenario scenario = market.Shocked(shiftRound, "d", ShockKind.Add, 1, agent: 2)
            .Aimed(GoalRound, 0.5, market.Regulator.Design.Budget);
        using var temp = new TempFolder();
        var folder = new RunFolder(temp.Path);

        RunOutcome outcome = await fixture.Host.RunAsync(scenario, new() { Folder = folder });

        Assert.Equal(2, outcome.Designs.Count);
        ControllerDesign design = DesignFiles.Load(folder.OfDesign(2));
        double[] truth = scenario.Events.At(GoalRound, scenario.Game).InterventionsHolding(design.Target);
        Assert.All(truth, (u, n) => Assert.InRange(Math.Abs(u - design.UStar[n]), 0, design.UStarError[n]));
        Assert.InRange(design.UStarError.Max(), 0, 0.2);
        (ProbeLog log, _) = JsonFile.Read<DesignOrigin>(DesignOrigin.PathIn(folder.OfDesign(2)))
            .In(TrajectoryReader.Read(folder.RegulatorLog), scenario.Game.Network.Names);
        Assert.Null(Designer.Verify(design, log).Reason);
    }

    [Fact]
    public async Task A_shift_that_a_bound_hides_is_allowed_for_once_it_shows()
    {
        string[] pinned =
            ["events=[{round: 20, agents: 1, add: {d: -6}}, {round: 20, target: [4, 5, 6, 7, 7]}]", "timing.inertia=0.1"];
        Scenario scenario = ScenarioSource.Example("demand-shock").Load(pinned);

        ControllerDesign design = (await fixture.PlayAsync(scenario)).Outcome.Designs[1];

        Assert.Equal(scenario.Events.At(20, scenario.Game).InterventionsHolding(design.Target)[0], design.UStar[0], 1e-9);
    }

    [Fact]
    public async Task A_checkpoint_from_before_a_correction_still_gives_the_same_rounds()
    {
        using var temp = new TempFolder();
        var folder = new RunFolder(temp["run"]);
        async Task<List<RoundRecord>> PlayAsync(int? stopAt)
        {
            using var interrupt = new CancellationTokenSource();
            List<RoundRecord> rounds = [];
            var watcher = new Watcher((round, _) =>
            {
                rounds.Add(round);
                if (round.SteerRound == stopAt)
                    interrupt.Cancel();
            });
            await fixture.Host.RunAsync(SameRound, new() { Folder = folder, Watcher = watcher }, interrupt.Token);
            return rounds;
        }
        await PlayAsync(stopAt: GoalRound);
        Played whole = await fixture.PlayAsync(SameRound);

        // As after a kill between the correction and the next checkpoint.
        DesignFiles.SaveAmongResults(folder.OfDesign(2), whole.Outcome.Designs[1]);
        List<RoundRecord> rest = await PlayAsync(stopAt: null);

        Assert.Equal(whole.Steering[(GoalRound + 1)..].Select(row => row.Interventions), rest.Select(row => row.Interventions));
    }

    private static Scenario OfKind(string kind)
    {
        Scenario noisy =
            Market.With(new DesignOptions { NoiseBound = 0.002 }) with { Timing = new() { Noise = PerAgent.All(0.002) } };
        return kind switch
        {
            "exact" => Market,
            "budget" => Market.WithBudget(-12, 12),
            "noise" => noisy,
            "noise and budget" => noisy.WithBudget(-12, 12),
            "noise on links" => noisy.Knowing(Knowledge.Links),
            "delays" =>
                Market.With(new DesignOptions { MaxDelay = 1 }) with { Timing = new() { NeighborDelay = Delay.Fixed(1) } },
            _ => Market with { Game = Market.Game with { Start = [1e7, 1e7, 1e7, 1e7] } },
        };
    }
}
