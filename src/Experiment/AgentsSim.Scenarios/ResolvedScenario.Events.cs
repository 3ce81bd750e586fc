using System.Text.Json.Nodes;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;

namespace AgentsSim.Scenarios;

public sealed partial class ResolvedScenario
{
    private JsonArray EventsOf(Scenario scenario)
    {
        IReadOnlyList<string> names = scenario.Game.Network.Names;
        JsonObject OfShock(Shock shock, int number) => new()
        {
            ["round"] = shock.Round,
            ["agents"] = shock.IsCommon || shock.Agents.Length == names.Count
                ? null
                : Texts(shock.Agents.Select(agent => names[agent])),
            [Wording.Key(shock.Kind)] = new JsonObject { [shock.Parameter] = Compact($"shock_{number}", shock.Values) },
        };
        JsonObject OfOutage(Outage outage) => new()
        {
            ["round"] = outage.Round,
            ["agents"] = outage.Agents.Length == names.Count ? null : Texts(outage.Agents.Select(agent => names[agent])),
            ["offline"] = outage.Rounds,
        };
        JsonObject OfLinks(IGrouping<int, LinkChange> links) => new()
        {
            ["round"] = links.Key,
            ["links"] = new JsonArray([.. links.Select(link => new JsonArray(names[link.From], names[link.To], link.Weight))]),
        };
        JsonObject OfGoal(Goal goal, int number)
        {
            // What an event leaves out stays as it was, but it must say something.
            Goal before = number == 0 ? scenario.Regulator.FirstGoal : scenario.Regulator.Goals[number - 1];
            bool keepsBudget = goal.HasBudgetOf(before) && scenario.Regulator.EconomicGoal is null;
            var keys = new JsonObject { ["round"] = goal.Round };
            bool restatesCaps = keepsBudget && scenario.Regulator.SteersByPrices;
            if (restatesCaps || !goal.HasCapsOf(before))
                keys["caps"] = MovedCaps(goal.Caps);
            if (!goal.HasTargetOf(before) || (keepsBudget && !keys.ContainsKey("caps")))
                keys["target"] = Compact($"goal_{number}_target", goal.Target);
            if (!keepsBudget)
                keys["budget"] = goal.Budget is { } budget ? BudgetOf(budget, $"goal_{number}_budget") : "none";
            return keys;
        }
        JsonObject[] entries =
        [
            .. scenario.Events.Shocks.Select(OfShock),
            .. scenario.Events.Links.GroupBy(link => link.Round).Select(OfLinks),
            .. (scenario.Timing.Outages?.All ?? []).Select(OfOutage),
            .. scenario.Regulator.Goals.Select(OfGoal),
        ];
        return new([.. entries.OrderBy(entry => (int)entry["round"]!)]);
    }
}
