using AgentsSim.Agents;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Hosting.Tests;

/// <summary>
/// Whatever is added is uncertified, and part of a checkpoint's fingerprint, without anyone having to think of it.
/// </summary>
public class ExtensionTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly Scenario Plain = Samples.Game(4, radius: 0.5);

    [Fact]
    public async Task A_new_timing_model_takes_effect_and_is_not_certified()
    {
        Scenario scenario =
            Plain with { Timing = new Timing { During = TimingScope.Steering }.With(new SpeedLimit(), PerAgent.All(0.5)) };

        Played played = await fixture.PlayAsync(scenario.On(nodes: 2));

        double[] path = [.. played.Rounds.Where(round => round.Phase == Phase.Steer).Select(round => round.Actions[0])];
        Assert.Equal(0.5, path.Zip(path[1..], (before, after) => Math.Abs(after - before)).Max(), 1e-12);
        Assert.True(played.Outcome.Design.Certified);
        Assert.False(played.Summary.Certified || played.Summary.StartCertified);
        Assert.StartsWith("This run has a speed limit.", played.Summary.WhyNotCertified, StringComparison.Ordinal);
        Assert.NotEqual(
            NodeFingerprint(scenario with { Timing = new() { During = TimingScope.Steering } }), NodeFingerprint(scenario));
    }

    [Fact]
    public async Task A_new_kind_of_agent_is_not_certified_though_its_log_is_exact()
    {
        using var temp = new TempFolder();
        Scenario scenario = Plain with { Game = Plain.Game with { Response = new CappedResponse() } };

        RunOutcome outcome = await fixture.Host.RunAsync(scenario, new() { Folder = new(temp.Path) });

        Assert.True(outcome.Design.Certified);
        RunSummary stored = JsonFile.Read<RunSummary>(temp["summary.json"]);
        Assert.Equal((RunStatus.Converged, false), (stored.Status, stored.Certified));
        Assert.StartsWith("This run has capacities.", stored.WhyNotCertified, StringComparison.Ordinal);
        Assert.NotEqual(NodeFingerprint(Plain), NodeFingerprint(scenario));
    }

    [Fact]
    public void A_change_to_any_setting_but_the_length_of_steering_changes_a_fingerprint()
    {
        Scenario full = Plain.With(new ProbeSettings(50, Guard: 99))
            .With(new DesignOptions { Decay = 0.9, NoiseBound = 0.1, Start = [1, 2, 3, 4], Timing = new() }).WithBudget(-9, 9)
            .Knowing(Knowledge.Weights) with
        {
            Timing = Samples.Unruly with { InterventionDelay = Delay.PerAgent([0, 1, 2, 0]) },
            Mask = new(1, 1, 1, 1),
        };
        Deployment parts = full.On(nodes: 2);
        string[] Unnoticed<T>(T setup, Func<T, byte[]> fingerprint, string sample)
        {
            (string Path, object Changed)[] variants = [.. ObjectGraph.Variants(setup)];
            Assert.Contains(sample, variants.Select(variant => variant.Path));
            return [.. variants.Where(each => fingerprint((T)each.Changed).SequenceEqual(fingerprint(setup)))
                .Select(each => each.Path)];
        }

        Assert.Equal(
            [".Hosting"],
            Unnoticed(parts.Nodes[0], node => Fingerprint.Of(StoredNode.Of(node)), ".Timing.Effects.Values.Values"));
        // Goals may be added only by a caller of regulate, which keeps no checkpoints. No scenario can set that.
        // Nor can one set NeedsWholeGame, which the designer works out from the goal.
        Assert.Equal(
            [".Brief.Settings.Design.NeedsWholeGame", ".Brief.Settings.GoalsMayBeAdded", ".Steer.Rounds"],
            Unnoticed(parts.Regulator, RunCheckpoint.FingerprintOf, ".Brief.Settings.Design.Decay"));
    }

    private static byte[] NodeFingerprint(Scenario scenario) => Fingerprint.Of(StoredNode.Of(scenario.On(nodes: 1).Nodes[0]));
}
