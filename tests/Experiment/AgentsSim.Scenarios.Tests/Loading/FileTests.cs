using System.Text;
using AgentsSim.Common;
using AgentsSim.Games;

namespace AgentsSim.Scenarios.Tests.Loading;

public sealed class FileTests : IDisposable
{
    private const string FromFiles = "game: {agents: data/firms.csv, network: {file: data/links.csv}}";
    private readonly TempFolder folder = new();

    public FileTests()
    {
        folder.Write("data/links.csv", "source,target,weight\nAda,Bo,2\nBo,Cy,4\nCy,Cy,1\n");
        folder.Write(
            "data/firms.csv",
            "name,q,w,d,x0,target,budget_min,budget_max\nCy,3,-0.3,30,1,6,-3,9\nAda,1,-0.1,10,2,4,-1,7\nBo,2,-0.2,20,3,5,-2,8\n");
    }

    public void Dispose() => folder.Dispose();

    private Scenario Open(string text, params string[] sets) => ScenarioSource.FromFile(folder.Write("s.yaml", text)).Load(sets);

    [Fact]
    public void A_table_is_joined_to_a_network_file_by_name()
    {
        Scenario scenario = Open(FromFiles);
        Assert.Equal(["Ada", "Bo", "Cy"], scenario.Game.Network.Names);
        Assert.Equal(new Payoff(3, -0.3, 30), scenario.Game.PayoffOf(2));
        Assert.Equal([2, 3, 1], scenario.Game.Start);
        Assert.Equal([4, 5, 6], scenario.Regulator.Target);
        Assert.Equal([7, 8, 9], scenario.Regulator.Design.Budget.Max);
        Assert.Equal([0], scenario.Game.Network.SourcesOf(1).ToArray());
        Load.Says(Assert.Single(scenario.Warnings), "self-link");
    }

    [Fact]
    public void An_empty_target_leaves_its_agent_alone_if_the_policy_can()
    {
        folder.Write("some.csv", "name,q,w,d,target\nAda,1,0.1,1,4\nBo,1,0.1,1,\nCy,1,0.1,1,NA\n");
        ScenarioSource source = ScenarioSource.FromFile(folder.Write("s.yaml", FromFiles));

        Scenario tuned = source.Load(["game.agents=some.csv", "regulator.policy=self_tuning"]);
        InputException refusal = Assert.ThrowsAny<InputException>(() => source.Load(["game.agents=some.csv"]));

        Assert.Equal([4, double.NaN, double.NaN], tuned.Regulator.Target);
        Load.Says(refusal.Message, "the target in game.agents is empty for agent Bo", "self_tuning");
    }

    [Fact]
    public void One_source_reads_a_file_anew_for_other_options_and_repeats_its_warnings()
    {
        ScenarioSource source = ScenarioSource.FromFile(folder.Write("s.yaml", FromFiles));
        Assert.Equal([2, 4], source.Load([]).Game.Network.Weights);
        Assert.Equal(
            [0.5, 0.5, 1, 1], source.Load(["game.network.undirected=true", "game.network.normalize=max"]).Game.Network.Weights);
        Assert.Single(source.Load([]).Warnings);
    }

    [Fact]
    public void A_key_wins_over_a_column_with_a_warning()
    {
        Scenario scenario = Open(FromFiles + "\nregulator: {target: 1}");
        Assert.Equal([1, 1, 1], scenario.Regulator.Target);
        Assert.Contains(
            scenario.Warnings, warning => warning.Contains("regulator.target is used in place", StringComparison.Ordinal));
    }

    [Fact]
    public void A_bad_cell_is_named_by_its_own_file_and_line()
    {
        folder.Write("data/firms.csv", "name,q,w,d\nCy,3,1,1\nAda,0,1,1\nBo,2,1,1\n");
        Load.Says(Assert.Throws<InputException>(() => Open(FromFiles)).Message, "firms.csv, line 3", "q must be");
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r")]
    [InlineData("utf-16BE", "\n")]
    public void Encodings_and_line_endings_do_not_matter(string encoding, string lineEnd)
    {
        const string Text = Load.Small + "name: Müller & Söhne";
        File.WriteAllText(folder["s.yaml"], Text.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));
        Assert.Equal(Load.Contents(Load.Text(Text)), Load.Contents(ScenarioSource.FromFile(folder["s.yaml"]).Load([])));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    [InlineData(10_001)]
    public void A_resolved_scenario_loads_back_exactly_after_its_folder_was_moved(int agents)
    {
        Scenario scenario = Open("""
            name: "null"
            seed: -9007199254740993
            game: {q: {uniform: [1, 2]}, w: -1, spectral_radius: 0.3, d: {normal: [5, 1]}, x0: nash,
                   network: {generate: small-world, degree: 2, weight: {uniform: [0.1, 1]}}}
            regulator: {target: welfare, budget: {min: {uniform: [-9, -8]}, max: 9},
                        probe: {guard: 50}, design: {decay: 0.9, noise_bound: 0}}
            timing: {neighbor_delay: {uniform: [0, 2]}, activation: round_robin, loss: {uniform: [0, 0.1]}, clocks: {agents: 0.5}}
            privacy: {mask: {epsilon: 1, w: 0.1}}
            """,
            $"game.network.agents={agents}",
            $"timing.observation_delay=[{string.Join(',', Enumerable.Range(0, agents).Select(agent => agent % 3))}]",
            $"game.names=[{string.Join(',', Enumerable.Range(0, agents).Select(agent => $"'00{agent} \"é'"))}]");
        scenario = scenario with { Warnings = ["a link was repaired", .. scenario.Warnings] };
        ResolvedScenario.Write(
            Path.Combine(Directory.CreateDirectory(folder["run"]).FullName, "scenario.resolved.json"), scenario);
        Directory.Move(folder["run"], folder["moved"]);

        Assert.Equal(Load.Contents(scenario), Load.Contents(ResolvedScenario.Read(folder["moved/scenario.resolved.json"])));
        Assert.Equal(Directory.GetFiles(folder["moved"]), Directory.GetFiles(folder["moved"], "scenario.resolved.*"));
    }

    [Fact]
    public void The_built_in_case_study_is_the_same_as_its_file() => Assert.Equal(
        Load.Contents(ScenarioSource.FromFile(Repository.PathOf("config/cournot-budget.yaml")).Load([])),
        Load.Contents(ScenarioSource.Default.Load([])));

    [Fact]
    public void A_resolved_scenario_of_version_1_still_opens()
    {
        Scenario scenario =
            ResolvedScenario.Read(Repository.PathOf("tests/Experiment/AgentsSim.Scenarios.Tests/Fixtures/v1/scenario.resolved.json"));
        Assert.Equal(["Ada", "Bo", "Cy"], scenario.Game.Network.Names);
        Assert.Equal([1, 0, 2, 1], scenario.Game.Network.Sources);
        Assert.Equal(new Payoff(4, -0.5, 6), scenario.Game.PayoffOf(2));
        Assert.Equal(new MaskSettings(2, D: 1), scenario.Mask);
        Assert.Equal([Scenario.TargetKey], scenario.FromTrueParameters);
    }

    [Fact]
    public void A_stored_array_is_read_as_numpy_wrote_it_and_refused_when_cut_short()
    {
        byte[] bytes =
            File.ReadAllBytes(Repository.PathOf("tests/Experiment/AgentsSim.Scenarios.Tests/Fixtures/v1/scenario.resolved.q.npy"));
        File.WriteAllBytes(folder["q.npy"], bytes);
        Assert.Equal([1, 2, 4], Open(Load.Small, "game.d={npy: q.npy}").Game.D);
        for (int length = 0; length < bytes.Length; length += 5)
        {
            File.WriteAllBytes(folder["q.npy"], bytes[..length]);
            Assert.Throws<InputException>(() => Open(Load.Small, "game.d={npy: q.npy}"));
        }
    }
}
