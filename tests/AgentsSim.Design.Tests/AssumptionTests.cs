using AgentsSim.Common;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests;

public class AssumptionTests
{
    private static readonly KnownGame Game = KnownGame.Random(3);
    private static readonly ControllerDesign Exact = Designer.Design(Game.Probe(), Game.Target);
    private static readonly ControllerDesign Noisy = Exact with { NoiseBound = 0.01 };
    private static readonly ControllerDesign Delayed =
        Exact with { Timing = CoveredTiming.Logged(new(1, 3), new(2, 2), default) };
    private static readonly PlayFeature Neighbors = Has("neighbor_delay", 0, 3), Interventions = Has("intervention_delay", 2, 2);

    [Fact]
    public void The_timing_of_the_log_is_covered()
    {
        Assert.Null(Delayed.WhyNotCovered([Neighbors, Interventions]));
        Assert.Null(Delayed.WhyNotCovered([Neighbors, Interventions, Has("inertia")]));
        Assert.Null(Exact.WhyNotCovered([Has(PlayFeature.LinearResponses)]));
        Assert.Null(Noisy.WhyNotCovered([Has("noise", 0, 0.01)]));
    }

    [Fact]
    public void Nothing_else_is()
    {
        Assert.All<PlayFeature[]>(
            [
                [Neighbors, Interventions, Has("loss")],
                [Neighbors, Interventions, Has("noise", 0, 1e-9)],
                [Neighbors, Has("intervention_delay", 1, 1)],
                [Neighbors, Interventions, Has("observation_delay", 1, 1)],
                [Has("neighbor_delay", 4, 4), Interventions],
                [],
            ],
            play => Assert.Contains("neighbors 1 to 3, interventions 2", Delayed.WhyNotCovered(play), StringComparison.Ordinal));
        Assert.All(
            [
                Has("neighbor_delay", 0, 1, late: true), Has("inertia", late: true), Has("neighbor_delay", 0, 1),
                Has("noise", 0, 0.02), Has("something that no certificate has heard of"),
            ],
            feature => Assert.NotNull(Noisy.WhyNotCovered([feature])));
    }

    [Fact]
    public void The_assumptions_begin_with_linear_responses_and_are_stored()
    {
        using var temp = new TempFolder();
        DesignFiles.Save(temp.Path, Exact);

        Assert.StartsWith("Responses are linear", Exact.Statement.Assumes[0], StringComparison.Ordinal);
        Assert.Equal(
            Exact.Statement.Assumes,
            System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(temp["design.json"]))["assumes"].AsArray()
                .GetValues<string>());
    }

    private static PlayFeature Has(string name, double least = 0, double most = 0, bool late = false) =>
        new(name, name) { Least = least, Most = most, OnlyWhileSteering = late };
}
