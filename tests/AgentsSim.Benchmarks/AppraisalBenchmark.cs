using System.Diagnostics;
using System.Globalization;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Design.Diagnosis;
using AgentsSim.Design.Strategies;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Benchmarks;

/// <summary>
/// <c>appraisal N [network]</c> times the standard errors and tests of a noisy fit, and the agents' influence, as shares of the
/// design that they follow.
/// </summary>
internal static class AppraisalBenchmark
{
    private const double Noise = 0.002;

    public static void Run(string[] args)
    {
        KnownGame game = KnownGame.Random(int.Parse(args.FirstOrDefault() ?? "1000", CultureInfo.InvariantCulture));
        var links = CompressedRows.Of(game.Coupling);
        var options = new DesignOptions { Network = args.Contains("network") ? new(links.RowStarts, links.Sources) : null };
        ProbeLog log = game.Probe(Designer.RecommendedRounds(game.Agents, options), Noise);
        var request = DesignRequest.Of(log, game.Target, options, progress: null, CancellationToken.None);

        var clock = Stopwatch.StartNew();
        ControllerDesign design = DesignPlan.For(game.Agents, options).Design(request);
        double designing = clock.Elapsed.TotalSeconds;
        clock.Restart();
        design = Appraisal.AddTo(design, request);
        double appraising = clock.Elapsed.TotalSeconds;
        clock.Restart();
        Influence influence = Influence.Of(design)!;
        double ranking = clock.Elapsed.TotalSeconds;

        Console.WriteLine($"{game.Agents} agents, {log.Rounds} rounds: design {designing:g3} s");
        Console.WriteLine($"appraisal {appraising / designing:p0} of that; largest error {design.UStarStandardError!.Max():g2}");
        Console.WriteLine($"influence {ranking / designing:p0} of that; largest multiplier {influence.Multiplier.Max():g3}");
    }
}
