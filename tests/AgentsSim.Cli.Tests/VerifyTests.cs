using System.IO.Compression;
using System.Text.Json.Nodes;
using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Tests;

public sealed class VerifyTests : IDisposable
{
    private const string Market = """
        game: {q: [1, 1.2, 0.9], w: -0.3, d: 8, network: {generate: complete, agents: 3}}
        regulator: {target: 5}
        steer: {rounds: 2}
        """;

    // Each kind of claim that a design's file can hold, with a value that no design here has.
    private static readonly Dictionary<string, string> Inventions = new()
    {
        ["theorem"] = "3",
        ["start_value"] = "1e-9",
        ["decay"] = "0.01",
        ["eta"] = "1e9",
        ["max_delay"] = "7",
        ["noise_bound"] = "0.5",
        ["multiplier"] = "-1",
        ["residual"] = "0.5",
        ["suggested_noise_bound"] = "0.5",
        ["why_not_certified"] = "\"Invented.\"",
        ["timing"] = """{"description": "any"}""",
        ["margins"] = """{"neighbor_delay": 19, "intervention_delay": 19, "observation_delay": 19}""",
        ["target"] = "[5, 5, 6]",
        ["budget"] = """{"min": [-99, -99, -99], "max": [99, 99, 99]}""",
        ["bounds"] = """{"min": [-99, -99, -99], "max": [99, 99, 99]}""",
        ["taxes"] = "true",
        ["u_star"] = "[9, 9, 9]",
        ["u_star_error"] = "[0, 0, 0]",
        ["rho"] = "[99, 99, 99]",
        ["z_star"] = "[99, 99, 99]",
        ["S"] = "[-1, -1, -1]",
        ["kx"] = "[[9, 0, 0], [0, 9, 0], [0, 0, 9]]",
        ["kz"] = "[[9, 0, 0], [0, 9, 0], [0, 0, 9]]",
        ["timing_bounds"] = """{"intervention_delay": 19}""",
        ["first_episode"] = "99",
        ["evidence"] = "\"delayed_fit\"",
        ["kappa"] = "[9, 9, 9]",
        ["weights"] = "[1, 2, 3]",
        ["ratios"] = "[0, 0, 0]",
        ["noise_level"] = "1e-9",
        ["model"] = """
            {"action_lags": [[[0, 0, 0], [0, 0, 0], [0, 0, 0]]], "intervention_lags": [[[1, 0, 0], [0, 1, 0], [0, 0, 1]]],
             "constant": [0, 0, 0]}
            """,
    };

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("seed=1")]
    [InlineData("regulator.budget=4")]
    [InlineData("regulator.design.noise_bound=0.001")]
    [InlineData("regulator.knows=links")]
    [InlineData("regulator.knows=weights", "regulator.budget=4")]
    [InlineData("timing.neighbor_delay=1", "regulator.design.max_delay=1")]
    [InlineData("regulator.design.method=diagonal")]
    [InlineData("timing.intervention_delay=1")]
    [InlineData("timing={loss: 0.1, during: steering}", "regulator.design.noise_bound=0.001")]
    [InlineData("timing.activation=0.7", "game.w=0.7")]
    [InlineData("timing.activation=0.7", "game.w=0.7", "regulator.budget=50")]
    public async Task No_claim_can_be_edited_or_invented(params string[] sets)
    {
        var folder = new RunFolder(temp.Path);
        await using (var host = new SimulationHost())
            await host.RunAsync(new ScenarioSource(Market, "market", "").Load(sets), new() { Folder = folder });
        string stored = File.ReadAllText(folder.Design);
        Assert.Null(Flaw(folder));

        List<string> accepted = [];
        foreach ((string field, string value) in Inventions)
        {
            JsonNode edited = JsonNode.Parse(stored);
            edited[field] = JsonNode.Parse(value);
            File.WriteAllText(folder.Design, edited.ToJsonString());
            if (Flaw(folder) is null)
                accepted.Add(field);
        }

        Assert.Equal("", string.Join(", ", accepted));
    }

    [Theory]
    [InlineData("cycle-floor", "not of the kind")]
    [InlineData("cycle-triopoly", "did not come to rest")]
    [InlineData("cycle-noisy", "The declared noise does not explain")]
    [InlineData("holds-delayed", "held interventions cannot show")]
    public void False_certificates_of_the_second_release_are_rejected(string name, string reason)
    {
        RunFolder folder = Stored(name);

        Assert.True(DesignFiles.Load(folder.Root).Certified);
        Assert.Contains(reason, Flaw(folder), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("true-holds")]
    [InlineData("true-noisy-holds")]
    public void Its_true_certificates_still_hold(string name) => Assert.Null(Flaw(Stored(name)));

    [Theory]
    [InlineData(4, true)]
    [InlineData(0, false)]
    public void Holds_are_certified_only_for_a_timing_that_their_single_rounds_show(int maxDelay, bool certified)
    {
        var options = new DesignOptions { Method = DesignMethod.Diagonal, MaxDelay = maxDelay };

        ControllerDesign design = Designer.Design(LogOf(Stored("holds-delayed")), [5, 5], options);

        Assert.Equal(certified, design.Certified);
        Assert.Equal(certified ? 4 : 0, design.TimingBounds.InterventionDelay);
    }

    private static ProbeLog LogOf(RunFolder folder) => LogReader.Read(folder.RegulatorLog, new() { Phase = "probe" }, _ => { });

    private static string Flaw(RunFolder folder)
    {
        try
        {
            ControllerDesign design = DesignFiles.Load(folder.Root);
            return AskedFor.Departure(design, RegulatorBrief.Read(folder).Settings)
                ?? Designer.Verify(design, LogOf(folder)).Reason;
        }
        catch (InputException damaged)
        {
            return damaged.Message;
        }
    }

    private RunFolder Stored(string name)
    {
        ZipFile.ExtractToDirectory(Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/v2/designs-from-holds.zip"), temp.Path);
        return new(temp[name]);
    }
}
