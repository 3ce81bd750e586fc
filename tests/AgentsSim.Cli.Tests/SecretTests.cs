using AgentsSim.Analysis.Privacy.Audits;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Analysis.Reports;
using AgentsSim.Cli.Running;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests;

/// <summary>Masks from a seed that can be guessed are shown to be void, and a random secret takes the seed's place.</summary>
public sealed class SecretTests : IDisposable
{
    private const string Random = "privacy.secret=random", Drawn = "game.d={uniform: [8, 12]}", Long = "seed=730481965523870114";

    private static readonly ScenarioSource Market = new("""
        game: {q: [1.13, 0.97, 1.31, 1.05], w: -0.2, d: [10.37, 8.21, 12.94, 9.58], network: {generate: ring, agents: 4}}
        regulator: {target: 6}
        privacy: {mask: {epsilon: 1, d: 1, q: 0.1}}
        """, "market.yaml", "");

    private readonly TempFolder temp = new();

    private RunFolder Folder => new(temp["out"]);

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(true, "seed=20260101123000")]
    [InlineData(true, Random, Drawn)]
    [InlineData(false, Random)]
    [InlineData(false, Random, "game.w={uniform: [-0.2, -0.1]}")]
    [InlineData(false, Long, Drawn)]
    public void A_seed_voids_the_guarantee_if_it_can_be_guessed_and_gives_away_a_mask_or_a_masked_value(
        bool voids, params string[] sets)
    {
        OwnFiles.Track(Folder.Root);
        ResolvedScenario.Write(Folder.Scenario, Market.Load(sets));

        PrivacyRecord record = PrivacyRecord.Of(ResolvedScenario.Read(Folder.Scenario));

        Assert.Equal(voids ? ["seed"] : [], record.VoidedBy);
        Assert.Equal(voids, record.Guarantee().Contains("can guess the seed", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(41, true, "seed=41")]
    [InlineData(41, true, "seed=41", "regulator.design.method=diagonal", "regulator.budget=30")]
    [InlineData(41, false, "seed=41", Random)]
    [InlineData(null, null, Long)]
    public async Task An_audit_finds_a_small_seed_and_says_whether_that_unmasks_the_agents(
        int? found, bool? unmasks, params string[] sets)
    {
        Scenario scenario = Market.Load([.. sets, "steer.rounds=3"]);
        await using var host = new SimulationHost();
        await host.RunAsync(scenario, new() { Folder = Folder });
        RegulatorView view = RegulatorView.OfFolder(Folder, null, _ => { }, default);

        SeedGuess guess = SeedSearch.Run(GivenKey.In(Folder).Value, 100, default);
        guess = SeedSearch.Unmask(guess, Estimate.Of(view.Fit), scenario, isOwn: true);

        Assert.Equal((found, unmasks), ((int?)guess.Seed, guess.Unmasks));
        Assert.Equal(unmasks == true, guess.Error is { Q: < 1e-4, D: < 1e-4 });
        Assert.Equal(unmasks == true, (view.ToRecord() with { SeedSearch = guess }).Findings().Last().Contains("which unmasks"));
    }

    [Fact]
    public void The_seed_of_a_run_of_the_first_release_is_found_from_its_log()
    {
        var old = new RunFolder(Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/v1/stopped-steering"));
        ProbeLog log = RegulatorView.OfFolder(old, null, _ => { }, default).Log;

        SeedGuess guess = SeedSearch.Run(log, RegulatorBrief.Read(old).Settings, 1000, default);

        Assert.Equal(ResolvedScenario.Read(old.Scenario).Seed, guess.Seed);
    }

    [Fact]
    public async Task A_random_secret_is_kept_for_resume_on_the_agents_side_alone()
    {
        Scenario scenario = Market.Load([Random]);
        await StartAsync(scenario);
        string trajectory = File.ReadAllText(Folder.TrajectoryCsv), secret = Convert.ToBase64String(scenario.RandomSecret);

        Assert.NotEqual(scenario.RandomSecret, Market.Load([Random]).RandomSecret);
        Assert.False(JsonFile.Read<RunSummary>(Folder.Summary).Repeatable);
        MemberFiles.Of(scenario, Topology.Launched(2)).WriteTo(Folder.Nodes);
        Assert.Equal(
            ["node-1.json", "node-2.json", "secret.json"],
            Directory.GetFiles(Folder.Root, "*", SearchOption.AllDirectories)
                .Where(path => File.ReadAllText(path).Replace("\\u002B", "+").Contains(secret)).Select(Path.GetFileName).Order());

        File.Delete(Folder.Summary);
        await ResumeAsync();
        Assert.Equal(trajectory, File.ReadAllText(Folder.TrajectoryCsv));
    }

    [Fact]
    public async Task A_lost_secret_is_never_drawn_again()
    {
        await StartAsync(Market.Load([Random]));
        File.Delete(temp["out/agents/secret.json"]);

        RunReport.Write(Folder);
        File.Delete(Folder.Summary);

        Assert.Contains("they cannot be shown", File.ReadAllText(Folder.Report));
        Assert.Contains("secret.json is missing", (await Assert.ThrowsAsync<InputException>(ResumeAsync)).Message);
    }

    [Fact]
    public async Task Another_runs_secret_is_named_as_the_cause()
    {
        await StartAsync(Market.Load([Random]));
        File.Delete(Folder.Summary);
        JsonFile.Write(temp["other-secret.json"], new StoredSecret(Masking.RandomSecret()));
        File.Copy(temp["other-secret.json"], temp["out/agents/secret.json"], overwrite: true);

        var refusal = await Assert.ThrowsAsync<InputException>(ResumeAsync);

        Assert.Contains("secret.json is not the secret that this run wrote", refusal.Message);
    }

    [Fact]
    public void A_sweep_says_what_a_random_secret_costs_it()
    {
        List<string> warnings = [];
        void Check(params Axis[] axes) =>
            SweepPlanner.CheckCells(SweepPlanner.Plan(Market, [Random], axes, 2), warnings.Add, null, default);

        Check();

        Assert.Contains("no row can be played again", Assert.Single(warnings));
        var refusal = Assert.Throws<InputException>(() => Check(VaryOption.Parse("regulator.policy=designed,none")));
        Assert.Contains("privacy.secret=seed", refusal.Message);
    }

    private static RunSession Session() => new(new(json: true), new(), live: false);

    private Task<ExitCode> StartAsync(Scenario scenario) => Session().StartAsync(scenario, [], Folder, force: false, default);

    private Task ResumeAsync() => Session().ResumeAsync(Folder, default);
}
