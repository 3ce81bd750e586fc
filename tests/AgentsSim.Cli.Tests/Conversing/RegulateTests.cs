using AgentsSim.Cli.Conversing;
using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Tests.Conversing;

public sealed class RegulateTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void It_probes_designs_and_steers_within_the_budget_and_the_folder_verifies()
    {
        (List<Advice> advice, RunSummary summary) = Regulate(Asked("first"), rounds: 250);

        Assert.Equal((RunStatus.Converged, true, 1), (summary.Status, summary.Certified, summary.ProbeEpisodes));
        Assert.All(advice, each => Assert.Equal(each.Phase == Phase.Steer, each.WhyNotCertified is null));
        Assert.All(advice.SelectMany(each => each.Interventions), issued => Assert.InRange(issued, -8, 8));
        Assert.True(Open("first").Saved.Design.Certified);
    }

    [Fact]
    public void A_saved_design_steers_at_once_and_is_certified_only_for_its_own_market()
    {
        Regulate(Asked("first"), rounds: 100);
        DesignSource saved = Open("first");

        (List<Advice> same, RunSummary summary) = Regulate(Asked("same") with { Source = saved }, rounds: 200);
        (List<Advice> other, RunSummary denied) = Regulate(Asked("other") with { Source = saved }, rounds: 20, coupling: 0.2);

        Assert.All(same, each => Assert.Equal((Phase.Steer, null), (each.Phase, each.WhyNotCertified)));
        Assert.True(summary.Certified && Open("same").Saved.Design.Certified);
        Assert.NotNull(other[^1].WhyNotCertified);
        Assert.False(denied.Certified);
        RegulateArguments elsewhere = Asked("no") with { Source = saved, Target = new("--target", [1, 1], null) };
        Assert.Throws<InputException>(() => elsewhere.BriefFor(2, null, Assert.Fail));
    }

    [Fact]
    public void A_run_that_ends_while_probing_claims_nothing()
    {
        (_, RunSummary summary) = Regulate(Asked("short"), rounds: 3);

        Assert.Equal((RunStatus.DesignFailed, false, 3), (summary.Status, summary.Certified, summary.ProbeRounds));
    }

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(0.02, false)]
    public void A_long_run_of_rounds_beyond_the_noise_bound_withdraws_the_claim(double laterDeviation, bool certified)
    {
        const int Agents = 20;
        var settings = new RegulatorSettings(new double[Agents], new() { Restarts = false }, new() { NoiseBound = 0.04 });
        using var regulator = new OutsideRegulator(new(null, settings), new(), new(1), new(temp["noisy"]), saved: null);
        var random = new Random(1);
        List<Advice> steering = [];
        double[] x = new double[Agents];
        OutsideRound Play(Advice advice)
        {
            if (advice.Phase == Phase.Steer)
                steering.Add(advice);
            double deviation = steering.Count > 0 ? laterDeviation : 0.01;

            // Near enough to a normal draw, and never beyond four deviations.
            double Noise() => deviation * Math.Clamp(Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6, -4, 4);
            x = [.. advice.Interventions.Select((u, n) => 1 + u - (0.2 * x[(n + 1) % Agents]) + Noise())];
            return steering.Count < 300 ? new(x) : null;
        }
        RunSummary summary = regulator.Run(new(x), Play, null, default).Summary;

        Assert.Null(steering[0].WhyNotCertified);
        Assert.Equal((certified, certified), (steering[150].WhyNotCertified is null, summary.Certified));
        Assert.Equal(!certified, summary.Findings is [{ BeyondNoiseBound: true }]);
        Assert.DoesNotContain(summary.Warnings, warning => warning.Contains("adapt", StringComparison.Ordinal));
    }

    [Fact]
    public void A_saved_design_certifies_no_start_that_the_error_of_u_star_may_put_outside_its_region()
    {
        RegulateArguments noisy = Asked("first");
        Regulate(noisy with { Settings = noisy.Settings with { Design = new() { NoiseBound = 0.01 } } }, rounds: 450);
        DesignSource saved = Open("first");
        ControllerDesign design = saved.Saved.Design;
        Func<double[], double[], double> lyapunov = design.LyapunovFunction();
        string WhyNot(double[] start, string folder)
        {
            RegulatorBrief brief = (Asked(folder) with { Source = saved }).BriefFor(2, null, Assert.Fail);
            using var regulator = new OutsideRegulator(brief, new(), new(1), new(temp[folder]), saved.Saved);
            Advice answer = null;
            OutsideRound Leave(Advice advice)
            {
                answer = advice;
                return null;
            }
            regulator.Run(new(start), Leave, null, default);
            return answer.WhyNotCertified;
        }

        // The last start on a line from the target that lies inside the region around the estimated u*.
        double[] edge = Enumerable.Range(0, 1_000_000).Select(step => new[] { 4 + (step * 1e-3), 5 })
            .TakeWhile(start => lyapunov(start, design.Z0) <= 1).Last();

        Assert.Null(WhyNot(design.Start, "inside"));
        Assert.Equal(Reasons.StartOutside.Words, WhyNot(edge, "edge"));
    }

    private RegulateArguments Asked(string folder) => new(temp[folder], new([], new() { Restarts = false }, new()))
    {
        Target = new("--target", [4, 5], null),
        Budget = new AgentLimits("budget", new("--budget", [-8], null), new("--budget", [8], null)),
    };

    private DesignSource Open(string folder) => DesignSource.Open(new(temp[folder]), new(json: true), default);

    private static (List<Advice>, RunSummary) Regulate(RegulateArguments asked, int rounds, double coupling = -0.4)
    {
        var folder = new RunFolder(asked.Out);
        using var regulator =
            new OutsideRegulator(asked.BriefFor(2, null, Assert.Fail), asked.Steer, new(1), folder, asked.Source?.Saved);
        List<Advice> advice = [];
        double[] x = [0, 0];
        OutsideRound Play(Advice answer)
        {
            advice.Add(answer);
            double[] u = answer.Interventions;
            x = [6 + u[0] + (coupling * x[1]), 7 + u[1] + (coupling * x[0])];
            if (advice.Count < rounds)
                return new(x);

            // Every round is in the file before the run ends.
            using var log = new StreamReader(File.Open(folder.RegulatorLog, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            Assert.EndsWith($",{u[1]}\n", log.ReadToEnd(), StringComparison.Ordinal);
            return null;
        }
        return (advice, regulator.Run(new(x), Play, null, default).Summary);
    }
}
