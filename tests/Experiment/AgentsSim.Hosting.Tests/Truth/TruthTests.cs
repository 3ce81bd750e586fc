using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;
using Xunit.Abstractions;

namespace AgentsSim.Hosting.Tests;

/// <summary>Whatever a run calls certified is true of the game that it played.</summary>
[Trait("Speed", "Slow")]
public class TruthTests(HostFixture fixture, ITestOutputHelper output) : IClassFixture<HostFixture>
{
    [Fact]
    public async Task Every_certified_claim_is_true_of_the_game()
    {
        int wanted = Setting("AGENTSSIM_TRUTH_DESIGNS") ?? 120;
        int seed = Setting("AGENTSSIM_TRUTH_SEED") ?? 1;
        SortedDictionary<string, int> counts = [];
        void Count(string what) => counts[what] = counts.GetValueOrDefault(what) + 1;
        List<string> falsehoods = [];
        for (int certified = 0; certified < wanted; seed++)
        {
            string text = RandomMarket.Draw(seed);
            Count("scenarios");
            try
            {
                Scenario scenario = new ScenarioSource(text, "drawn.json", "").Load(["hosting=packed"]);
                RunOutcome outcome = await fixture.Host.RunAsync(scenario, new());
                Count(outcome.Summary.Certified ? "runs certified" : "runs not certified");
                foreach (ControllerDesign design in CertifiedDesigns(outcome))
                {
                    certified++;
                    Count("designs certified: " + KindOf(design));
                }
                string[] found = [.. FalseClaims(scenario, outcome).Distinct()];
                if (found.Length > 0)
                    falsehoods.Add($"Seed {seed}: {string.Join("; ", found.Take(3))}.\n{text}");
            }
            catch (InputException)
            {
                Count("scenarios refused");
            }
            catch (Exception crash)
            {
                falsehoods.Add($"Seed {seed}: {crash}\n{text}");
            }
        }
        foreach ((string what, int count) in counts)
            output.WriteLine($"{count,7} {what}");

        Assert.True(falsehoods.Count == 0, $"{falsehoods.Count} runs failed.\n{string.Join("\n", falsehoods.Take(40))}");
        Assert.InRange(counts.GetValueOrDefault("runs not certified"), wanted / 4, int.MaxValue);
    }

    [Theory]
    [InlineData("game.w=0.9", "ratio of agent", "timing.loss=0.2")]
    [InlineData("game.d=3.001", "u* of agent", "timing.loss=0.2")]
    [InlineData("timing.intervention_delay=3", "small-gain inequality", "timing.loss=0.2")]
    [InlineData("game.w=1.4", "V shrinks", "timing.neighbor_delay=1", "regulator.design.max_delay=1")]
    [InlineData("game.q=0.3", "V shrinks")]
    [InlineData("game.d=-3", "budget does not hold", "regulator.budget=4")]
    [InlineData("game.w=2.5", "mean-square inequality fails", "game.w=1.2", "timing.activation=0.7")]
    public async Task The_check_catches_a_certificate_of_another_game(string change, string falsehood, params string[] sets)
    {
        var source = new ScenarioSource(
            "{game: {q: 1, w: 0.4, d: 3, network: {matrix: [[0, 1], [1, 0]]}}, regulator: {target: 5}}", "pair", "");
        RunOutcome outcome = await fixture.Host.RunAsync(source.Load(sets), new());

        Assert.True(outcome.Summary.Certified, outcome.Summary.WhyNotCertified);
        Assert.Empty(FalseClaims(source.Load(sets), outcome));
        Assert.Contains(
            FalseClaims(source.Load([.. sets, change]), outcome), claim => claim.Contains(falsehood, StringComparison.Ordinal));
    }

    internal static IEnumerable<string> FalseClaims(Scenario scenario, RunOutcome outcome)
    {
        RunSummary run = outcome.Summary;
        if (run is { StartCertified: true, Status: RunStatus.Diverged })
            yield return "a certified run diverged";
        if (run.StartCertified && outcome.Design.IsRegional
            && new TrueGame(scenario.Game, scenario.Timing).StartValue(outcome.Design) is > 1.000001 and var value)
        {
            yield return $"the start has V = {value}";
        }
        foreach (SegmentSummary segment in run.Segments.Where(each => each.Certified))
        {
            ControllerDesign design = outcome.Designs[(segment.Design ?? 1) - 1];
            var truth = new TrueGame(scenario.Events.At(segment.FromRound, scenario.Game), scenario.Timing);
            Goal goal = scenario.Regulator.GoalAt(segment.FromRound);
            bool isMadeHere = segment == run.Segments.First(each => each.Design == segment.Design);

            // A shift in d moves the region, which the run then checks anew: the design's own is only true without one.
            bool hasMoved = !isMadeHere && design.IsRegional;
            ControllerDesign claimed = hasMoved ? design with { Budget = null, Bounds = null } : design;
            foreach (string claim in truth.FalseClaims(claimed, goal.Target, goal.Budget).Concat(
                isMadeHere ? truth.FalseUStar(design) : []))
                yield return $"from round {segment.FromRound}, {claim}";
        }
    }

    private static IEnumerable<ControllerDesign> CertifiedDesigns(RunOutcome outcome) => outcome.Summary.Segments
        .Where(segment => segment.Certified).Select(segment => segment.Design ?? 1).Distinct()
        .Select(number => outcome.Designs[number - 1]);

    private static string KindOf(ControllerDesign design) => design.Certificate switch
    {
        Design.Certificates.SmallGainCertificate proof => $"diagonal, from {proof.Source}",
        Design.Certificates.MeanSquareCertificate => "mean square",
        _ when design.Network is not null => $"Theorem {design.Theorem} on a declared network",
        _ => $"Theorem {design.Theorem}{(design.Timing.HasDelay ? " under delays" : "")}",
    };

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out int value) ? value : null;
}
