using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Regulator;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests.Asynchrony;

/// <summary>One small, weakly coupled market, and the checks that every departure from lock step must pass in it.</summary>
internal static class AsynchronousPlay
{
    public const string Tuned = "regulator.policy=self_tuning";

    private const string Market = """
        seed: 3
        hosting: packed
        game:
          q: {uniform: [0.8, 1.4]}
          w: -0.15
          d: {uniform: [6, 12]}
          network: {generate: ring, agents: 6}
        regulator: {target: {uniform: [4, 8]}}
        steer: {rounds: 40}
        """;

    public static Scenario Load(params string[] sets) => new ScenarioSource(Market, "game", "").Load(sets);

    /// <summary>Under either hosting, on several nodes, under totals, in pieces, and from each kind of stored file.</summary>
    public static async Task AssertRepeatsAsync(this HostFixture fixture, params string[] sets)
    {
        Scenario scenario = Load([Tuned, .. sets]);
        Scenario actors = Load([Tuned, .. sets, "hosting=actors"]);
        Scenario blind = Load([Tuned, .. sets, "regulator.sees=totals"]);
        using var temp = new TempFolder();
        ResolvedScenario.Write(temp["resolved.json"], scenario);
        Deployment fromFiles = scenario.On(nodes: 1) with { Nodes = [Reread(FilesOf(scenario).Nodes[0]).Node] };

        long[] bits = (await fixture.PlayAsync(scenario)).Bits;

        Assert.NotEqual(bits, (await fixture.PlayAsync(Load(Tuned))).Bits);
        Assert.Equal(bits, (await fixture.PlayAsync(actors.On(nodes: 3))).Bits);
        Assert.Equal(bits, (await fixture.PlayAsync(blind.On(nodes: 2))).Bits);
        Assert.Equal(bits, (await fixture.PlayInPiecesAsync(scenario.On(nodes: 2), roundsEach: 13)).Bits);
        Assert.Equal(bits, (await fixture.PlayInPiecesAsync(actors.On(nodes: 1), roundsEach: 13)).Bits);
        Assert.Equal(bits, (await fixture.PlayAsync(ResolvedScenario.Read(temp["resolved.json"]))).Bits);
        Assert.Equal(bits, (await fixture.PlayAsync(fromFiles)).Bits);
    }

    /// <summary>The design passed its check, and neither the experimenter nor a split regulator lets it cover the run.</summary>
    public static void AssertNotCovered(Scenario scenario, Played played, string words)
    {
        BriefedTiming brief = Reread(FilesOf(scenario).Regulator).Regulator.Timing;

        Assert.True(played.Outcome.Design.Certified);
        Assert.False(played.Summary.Certified || played.Summary.StartCertified);
        Assert.Contains(words, played.Summary.WhyNotCertified, StringComparison.Ordinal);
        Assert.Contains(words, played.Outcome.Design.WhyNotCovered(brief.Departures), StringComparison.Ordinal);
    }

    private static MemberFiles FilesOf(Scenario scenario) => MemberFiles.Of(scenario, Topology.Launched(1));

    private static MemberFile Reread(MemberFile file)
    {
        using var temp = new TempFolder();
        file.WriteTo(temp.Path);
        return MemberFile.Read(file.PathIn(temp.Path));
    }
}
