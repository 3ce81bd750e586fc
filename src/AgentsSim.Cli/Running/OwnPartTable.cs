using AgentsSim.Core;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Running;

/// <summary>What the user of a node sees at the end of a run whose regulator saw only totals.</summary>
internal static class OwnPartTable
{
    private const int MostRows = 12;

    public static void Print(Terminal terminal, OwnPartRecorder own)
    {
        // A node that was started after the last round has none to show.
        if (own.LastActions is not [] && !terminal.IsJson)
        {
            static string Cell(double[] values, int agent) => values is [] ? "-" : Wording.Number(values[agent], 6);
            string[] Row(string name, int agent) => [name, Cell(own.LastActions, agent), Cell(own.LastInterventions, agent)];
            terminal.Table(["Agent", "Reached", "Intervention"], own.Agents.Take(MostRows).Select(Row));
            if (own.Agents.Count > MostRows)
                terminal.Line($"  and {Wording.Count(own.Agents.Count - MostRows, "more agent")}");
            terminal.Line();
        }
        terminal.Line("The run has ended. The regulator has the totals, and says whether play converged.");
        terminal.Line(own.Path is { } path
            ? $"The rounds of this node's agents: {path}"
            : "This node kept no rounds, because the scenario's record is summary.");
    }
}
