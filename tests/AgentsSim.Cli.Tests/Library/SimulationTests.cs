using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Simulation;

namespace AgentsSim.Cli.Tests.Library;

public class SimulationTests
{
    private static readonly Scenario CaseStudy = Scenario.Example("cournot-budget");

    private static readonly Scenario Unruly = CaseStudy.With(
        "timing={noise: 0.1, loss: 0.2, activation: 0.7, observation_delay: {uniform: [0, 2]}}", "steer.rounds=12",
        "events=[{round: 2, agents: ['1'], add: {d: -2}}, {round: 3, target: [1, 2, 3, 4, 5]}, {round: 4, budget: 0.5}]");

    [Fact]
    public async Task A_scenario_gives_the_bytes_of_the_tool_in_any_culture()
    {
        using var temp = new TempFolder();
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        Task<ToolResult> tool = Tool.RunAsync(temp.Path, "run", "--set", "seed=3", "--out", "tool");

        RunResult result = await CaseStudy.With("seed=3").RunAsync(temp["library"]);
        RunResult unsaved = await CaseStudy.With("seed=3").RunAsync();

        (await tool).Exited(0);
        Assert.All(
            ["trajectory.csv", "scenario.resolved.json", "regulator/log.csv", "regulator/brief.json", "plots/actions.svg"],
            name => Assert.Equal(File.ReadAllText(temp[$"tool/{name}"]), File.ReadAllText(temp[$"library/{name}"])));
        Assert.Equal((Ending.Converged, true), (result.Status, result.Certified));
        Assert.Equal(80, result.Summary.GetProperty("probe_rounds").GetInt32());
        Assert.Equal(result.FinalActions, result.Trajectory().Last().Actions);
        Assert.Equal(Numbers(result), Numbers(unsaved));
        await Assert.ThrowsAsync<InputException>(() => CaseStudy.RunAsync(temp["library"]));
    }

    [Fact]
    public async Task Agents_in_code_play_alike_under_totals_and_a_policy_in_code_is_refused_there()
    {
        Scenario inCode = CaseStudy.With("regulator.policy=self_tuning").WithResponse(turn => turn.BestResponse);
        Scenario blind = inCode.With("regulator.sees=totals");

        Assert.Equal(Numbers(await inCode.RunAsync()), Numbers(await blind.RunAsync()));
        await Assert.ThrowsAsync<InputException>(() => blind.WithPolicy(brief => seen => [.. brief.Target]).RunAsync());
    }

    [Fact]
    public async Task The_guarantee_is_given_for_a_known_response_and_left_open_for_code()
    {
        Scenario selfTuning = CaseStudy.With("regulator.policy=self_tuning");

        RunResult known = await selfTuning.RunAsync();
        RunResult code = await selfTuning.WithResponse(turn => turn.BestResponse).RunAsync();

        Assert.True(known is { Guaranteed: true, WhyNotGuaranteed: null, Certified: false });
        Assert.True(code is { Guaranteed: null, WhyNotGuaranteed: not null, WhyNotGuaranteedKind: ReasonKind.Uncheckable });
    }

    [Fact]
    public async Task Play_ends_at_the_last_chosen_target_and_an_agent_without_a_target_is_left_alone()
    {
        RunResult chosen = await Scenario.Example("planner").RunAsync();
        RunResult some = await CaseStudy.With("regulator.policy=self_tuning", "regulator.target=[4,null,5,null,7]").RunAsync();

        Assert.Equal(chosen.Designs[1].Target, chosen.ChosenTarget);
        Assert.All(chosen.FinalActions, (action, n) => Assert.Equal(chosen.ChosenTarget[n], action, 1e-6));
        Assert.True(some is { Status: Ending.Converged, Guaranteed: true, ChosenTarget: null });
        Assert.Equal(7, some.FinalActions[4], 1e-6);
    }

    [Fact]
    public async Task A_policy_sees_what_ours_would_within_the_budget_and_can_spoil_nothing()
    {
        RunResult ours = await Unruly.With("regulator.policy=integral").RunAsync();

        RunResult mine = await Unruly.WithPolicy(brief =>
        {
            double[] reused = new double[brief.Agents.Count];
            Array.Clear(brief.Budget.Max);
            return seen =>
            {
                for (int n = 0; n < reused.Length; n++)
                    reused[n] = (seen.Applied?[n] ?? 0) + (0.1 * (seen.Target[n] - seen.Actions[n]));
                Array.ForEach([seen.Actions, seen.Target, seen.Budget.Min, seen.Applied ?? []], array => Array.Clear(array));
                return reused;
            };
        }).RunAsync();

        Assert.Equal(Numbers(ours), Numbers(mine));
        Assert.Equal(0.5, mine.Trajectory().ElementAt(8).Interventions.Max(Math.Abs));
        Assert.Equal((ours.Status, ours.TotalError, false), (mine.Status, mine.TotalError, mine.Certified));
    }

    [Fact]
    public async Task A_response_plays_as_the_same_formula_does()
    {
        Scenario start = Unruly.With(
            "regulator.policy=integral", "game.parameters={c: [1, 2, 3, 4, 5]}", "game.x0=nash",
            "events=[{round: 2, agents: ['2'], add: {c: 7}}]");

        RunResult formula = await start.With("game.response=(d + u + w*tanh(s)) / q + c + x/4").RunAsync();
        RunResult code = await start.WithResponse(turn =>
            ((turn.D + turn.Intervention + (turn.W * Math.Tanh(turn.Aggregate))) / turn.Q) + turn.Parameter("c")
            + (turn.LastAction / 4)).RunAsync();

        Assert.Equal(Numbers(formula), Numbers(code));
    }

    [Fact]
    public async Task The_folder_of_a_response_is_not_certified_and_cannot_be_played_without_it()
    {
        using var temp = new TempFolder();
        Scenario masked = CaseStudy.With("privacy.mask={epsilon: 100, d: 1}");

        RunResult result = await masked.WithResponse(turn => turn.BestResponse).RunAsync(temp["own"]);

        Assert.Equal((Ending.Converged, true, false), (result.Status, result.Designs[0].Certified, result.Certified));
        string report = File.ReadAllText(temp["own/report.html"]);
        Assert.All(
            ["not a number", "the same rounds again", "Nash actions"],
            claim => Assert.DoesNotContain(claim, report, StringComparison.Ordinal));
        Analysis.Reports.RunReport.Write(new Regulator.Recording.RunFolder(temp["own"]));
        Assert.Equal(report, File.ReadAllText(temp["own/report.html"]));
        ToolResult resumed = (await Tool.RunAsync(temp.Path, "resume", "own")).Exited(2);
        Assert.Contains("without the program", resumed.Errors, StringComparison.Ordinal);

        Scenario saved = Scenario.FromFile(temp["own/scenario.resolved.json"]);
        await Assert.ThrowsAsync<InputException>(() => saved.RunAsync());
        Assert.Equal(Numbers(result), Numbers(await saved.WithResponse(turn => turn.BestResponse).RunAsync()));
    }

    [Theory]
    [InlineData(true, "The response of agent 3 threw InvalidOperationException in round 4: broke")]
    [InlineData(false, "The response of agent 3 gave NaN in round 4. It must give a finite number.")]
    public async Task A_fault_in_a_response_names_the_agent_and_the_round(bool throws, string message)
    {
        int turns = 0;
        Scenario scenario = CaseStudy.WithResponse(turn =>
            turn.Agent != 2 || ++turns < 4 ? turn.BestResponse
            : throws ? throw new InvalidOperationException("broke")
            : double.NaN);

        UserCodeException fault = await Assert.ThrowsAsync<UserCodeException>(() => scenario.RunAsync());

        Assert.Equal((message, "3", 4, throws), (fault.Message, fault.Agent, fault.Round, fault.InnerException is not null));
    }

    [Theory]
    [InlineData(null, "threw ArgumentNullException in round 2")]
    [InlineData(new[] { 0, 0.0 }, "gave 2 interventions in round 2")]
    [InlineData(new[] { 0, double.NaN, 0, 0, 0 }, "gave NaN for agent 2 in round 2")]
    public async Task A_fault_in_a_policy_names_the_round_and_frees_the_folder(double[]? answer, string words)
    {
        using var temp = new TempFolder();
        Scenario scenario = CaseStudy.WithPolicy(_ => seen => seen.Round < 2 ? new double[5] : answer.ToList().ToArray());

        UserCodeException fault = await Assert.ThrowsAsync<UserCodeException>(() => scenario.RunAsync(temp.Path));

        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
        Assert.Equal(3, File.ReadLines(temp["trajectory.csv"]).Count());
        InputException taken = await Assert.ThrowsAsync<InputException>(() => scenario.RunAsync(temp.Path));
        Assert.EndsWith("first argument another folder, or add 'force: true' to replace them.", taken.Message);
        await Assert.ThrowsAsync<UserCodeException>(() => scenario.RunAsync(temp.Path, force: true));
    }

    [Fact]
    public async Task A_cancelled_run_asks_no_more()
    {
        using var cancel = new CancellationTokenSource();
        int asked = 0;
        Scenario scenario = CaseStudy.WithPolicy(_ => seen =>
        {
            if (++asked == 3)
                cancel.Cancel();
            return new double[5];
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => scenario.RunAsync(cancel: cancel.Token));

        Assert.Equal(3, asked);
    }

    private static double[] Numbers(RunResult result) =>
        [.. result.Trajectory().SelectMany(round => round.Actions.Concat(round.Interventions ?? []))];
}
