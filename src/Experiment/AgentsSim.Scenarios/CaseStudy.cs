using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Regulator;

namespace AgentsSim.Scenarios;

/// <summary>
/// The default example, already loaded: compiling the YAML reader would take most of a tenth of a second from the run
/// that newcomers try first. A test holds it equal to its file.
/// </summary>
internal static class CaseStudy
{
    public static Scenario Create()
    {
        var network = new Network(
            new NumberedNames(5),
            RowStarts: [0, 2, 4, 6, 8, 10],
            Sources: [1, 4, 0, 2, 1, 3, 2, 4, 0, 3],
            Weights: [0.3, 0.2, 0.1, 0.25, 0.2, 0.3, 0.15, 0.2, 0.25, 0.15]);
        var game =
            new Game(network, Q: [1, 1, 1, 1, 1], W: [-1.8, -1.8, -1.8, -1.8, -1.8], D: [12, 8, 10, 6, 10], Start: new double[5]);
        var design = new DesignOptions
        {
            Budget = new([-8, -8, -8, -8, -8], [8, 8, 8, 8, 8]),
            Objective = DesignObjective.Speed,
        };
        return new Scenario(
            Seed: 1, game, new RegulatorSettings(Target: [4, 5.2, 5, 7, 7.5], new ProbeSettings(Rounds: 80), design))
        {
            Name = "Five Cournot firms under a budget",
            Description = "The case study of Chen and Monshizadeh (arXiv 2409.11069). The graph is a stand-in for the paper's.",
        }.WithTimingTold();
    }
}
