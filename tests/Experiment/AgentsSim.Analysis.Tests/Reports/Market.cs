using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Analysis.Tests.Reports;

/// <summary>Firms on a ring, and a run folder for them made by a plain loop in place of the actors.</summary>
internal static class Market
{
    public const string Markup = "<img src=x> & \"Co\"";

    private static readonly RandomKey Key = new(7);

    public static Scenario Of(int agents, string firstName = null, double? budget = 8)
    {
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, agents).Select(value)];
        var links = new NetworkBuilder();
        for (int agent = 0; agent < agents && agents > 1; agent++)
            links.AddUndirected(agent, (agent + 1) % agents, 1);
        Network network =
            links.Build(firstName is null ? new NumberedNames(agents) : [firstName, .. new NumberedNames(agents).Skip(1)]);
        var game = new Game(
            network, Each(n => 0.8 + (0.6 * Key.Unit(n, 0))), Each(_ => -0.3), Each(n => 7 + (2 * Key.Unit(n, 1))), Each(_ => 0));
        var options = new DesignOptions { Budget = budget is { } limit ? new(Each(_ => -limit), Each(_ => limit)) : null };
        return new(1, game, new(Each(n => 4 + (0.5 * (n % 5))), new(), options));
    }

    /// <summary>The agents answer <paramref name="overreaction"/> times as strongly to steering as to the probe.</summary>
    public static RunFolder Run(string root, Scenario scenario, double overreaction = 1)
    {
        (Game game, double[] target, RunFolder folder) = (scenario.Game, scenario.Regulator.Target, new(root));
        using var recorder = TrajectoryRecorder.Open(folder, scenario.Record, game.Network.Names, target);
        List<RoundRecord> rounds = [];
        Episode Play(Phase phase, Func<double[], int, double[]> intervene, double strength)
        {
            (List<double[]> xs, List<double[]> us) = ([game.Start], []);
            while (true)
            {
                double[] x = xs[^1], u = intervene(x, us.Count);
                rounds.Add(new(rounds.Count, (int)phase, phase, x, u));
                if (u is null)
                    return new(xs, us);
                us.Add(u);
                xs.Add(
                    [.. u.Select((offer, n) => game.PayoffOf(n).BestResponse(game.Network.Aggregate(n, x), strength * offer))]);
            }
        }
        double Error(double[] x) => x.Zip(target, (action, aim) => Math.Abs(action - aim)).Max();

        int length = Designer.RecommendedRounds(game.Agents, scenario.Regulator.Design);
        Episode probe = Play(Phase.Probe, (x, k) => k == length ? null : [.. x.Select((_, n) => (4 * Key.Unit(n, k, 2)) - 2)], 1);
        ControllerDesign design = Designer.Design(new(game.Network.Names, [probe]), target, scenario.Regulator.Design);
        IController controller = design.CreateController();
        Episode steered =
            Play(Phase.Steer, (x, k) => Error(x) is < 1e-7 or > 1e12 || k == 500 ? null : controller.Intervene(x), overreaction);

        rounds.ForEach(recorder.Write);
        recorder.Complete();
        DesignFiles.Save(root, design);
        ResolvedScenario.Write(folder.Scenario, scenario);
        new RegulatorBrief(game.Network.Names, scenario.Regulator).Write(folder);
        JsonFile.Write(
            folder.Boundary, new BoundaryRecord([new("Actions", ["round", "values"], rounds.Count, rounds.Count * game.Agents)]));
        double error = Error(steered.Actions[^1]);
        JsonFile.Write(folder.Summary, new RunSummary
        {
            Status = error < 1e-6 ? RunStatus.Converged : RunStatus.Diverged,
            FinalError = error,
            SteerRounds = steered.Interventions.Count,
            Certified = design.Certified && overreaction == 1,
            WhyNotCertified = overreaction == 1 ? design.WhyNotCertified : "the agents changed after the probe",
            StartCertified = design.StartCertified,
        });
        return folder;
    }
}
