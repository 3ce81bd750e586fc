using AgentsSim.Core;
using AgentsSim.Regulator;

namespace AgentsSim.Simulation;

/// <summary>Calls a program's policy. It holds the regulator's brief and nothing else, so it can tell no more.</summary>
internal sealed class UserPolicy(
    Func<Brief, Func<Observation, double[]>> create, IReadOnlyList<string> agents, RegulatorSettings told, SteerSettings steer)
    : ICaller
{
    private Func<Observation, double[]>? decide;

    public bool RunsEpisodes => false;

    public Move Answer(Sight seen, CancellationToken cancel)
    {
        double[]? wanted;
        try
        {
            decide ??= create(new(agents, told, steer));
            wanted = decide(new(seen, told.GoalAt(seen.Step)))?.ToArray();
        }
        catch (Exception error)
        {
            throw Fault(UserCodeException.Threw(error), $": {error.Message}", agent: null, error);
        }
        if (wanted?.Length != agents.Count)
        {
            string given = wanted is null ? "null" : Wording.Count(wanted.Length, "intervention");
            throw Fault($"gave {given}", $". It must give one for each of the {Wording.Count(agents.Count, "agent")}.");
        }
        int wrong = Array.FindIndex(wanted, value => !double.IsFinite(value));
        return wrong < 0
            ? new(wanted, null)
            : throw Fault(
                $"{UserCodeException.Gave(wanted[wrong])} for agent {agents[wrong]}", ". It must give finite numbers.",
                agents[wrong]);

        UserCodeException Fault(string what, string rest, string? agent = null, Exception? cause = null) =>
            new($"The policy {what} in round {seen.Round}{rest}", agent, seen.Round, cause);
    }
}
