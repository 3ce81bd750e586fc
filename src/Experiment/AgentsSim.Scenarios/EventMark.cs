using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Scenarios;

/// <summary>The events of one round, as a short label for a chart and in words. Public ones are known to the regulator.</summary>
public sealed record EventMark(int Round, string Label, string Words, bool IsPublic)
{
    private const int MostNamed = 4;

    /// <summary>
    /// By ascending round. A regulator's own folder knows of private events only the <paramref name="untold"/> rounds.
    /// </summary>
    public static EventMark[] Of(RegulatorSettings told, Scenario? scenario, IEnumerable<int>? untold = null)
    {
        GameEvents events = scenario?.Events ?? GameEvents.None;
        IReadOnlyList<string> names = scenario?.Game.Network.Names ?? [];
        EventMark[] parts =
        [
            .. events.Shocks.Select(
                shock => new EventMark(shock.Round, $"{shock.Parameter} shock", InWords(shock, names), false)),
            .. events.Links.Select(link => new EventMark(link.Round, "link", InWords(link, names), false)),
            .. (scenario?.Timing.Outages?.All ?? []).SelectMany(outage => MarksOf(outage, names)),
            .. (scenario is null ? untold ?? [] : []).Select(round => new EventMark(round, "event", "a private event", false)),
            .. told.Goals.Prepend(told.FirstGoal).Zip(told.Goals).SelectMany(pair => Between(pair.First, pair.Second)),
        ];
        return [.. parts.GroupBy(part => part.Round).OrderBy(round => round.Key).Select(round => new EventMark(
            round.Key, string.Join(", ", round.Select(part => part.Label).Distinct()),
            string.Join("; ", round.Take(MostNamed).Select(part => part.Words)) + (round.Count() > MostNamed ? "; and more" : ""),
            round.Any(part => part.IsPublic)))];
    }

    private static IEnumerable<EventMark> Between(Goal before, Goal after)
    {
        static bool Same(double[]? a, double[]? b) => a.AsSpan().SequenceEqual(b);
        bool sameBudget = Same(before.Budget?.Min, after.Budget?.Min) && Same(before.Budget?.Max, after.Budget?.Max);
        foreach (Cap cap in after.Caps.Where((each, index) => each != before.Caps[index]))
            yield return new(after.Round, "cap", $"the cap {Wording.Quote(cap.Name)} becomes {CapWords.Limits(cap)}", true);
        if ((sameBudget && after.HasCapsOf(before)) || !Same(before.Target, after.Target))
            yield return new(after.Round, "target", "a new target", true);
        if (!sameBudget)
            yield return new(after.Round, "budget", after.Budget is null ? "the budget is lifted" : "a new budget", true);
    }

    private static EventMark[] MarksOf(Outage outage, IReadOnlyList<string> names)
    {
        string who = Who(outage.Agents, names);
        return
        [
            new(outage.Round, "offline", $"an outage of {Wording.Count(outage.Rounds, "round")} begins for {who}", false),
            new(outage.End, "online", $"the outage ends for {who}", false),
        ];
    }

    private static string Who(int[] agents, IReadOnlyList<string> names)
    {
        if (agents.Length == 0 || agents.Length == names.Count)
            return "everyone";
        if (agents.Length > MostNamed)
            return $"{agents.Length} agents";
        return (agents.Length == 1 ? "agent " : "agents ") + string.Join(", ", agents.Select(agent => names[agent]));
    }

    private static string InWords(LinkChange link, IReadOnlyList<string> names) =>
        $"the link from {names[link.From]} to {names[link.To]} " +
        (link.Weight == 0 ? "is cut" : $"gets the weight {Wording.Number(link.Weight, 4)}");

    private static string InWords(Shock shock, IReadOnlyList<string> names)
    {
        (double least, double most) = (shock.Values.Min(), shock.Values.Max());
        string amount = Wording.Number(least, 4) + (least == most ? "" : $" to {Wording.Number(most, 4)}");
        string verb = shock.Kind switch { ShockKind.Set => "is set to", ShockKind.Scale => "is scaled by", _ => "moves by" };
        return $"{shock.Parameter} {verb} {amount} for {Who(shock.Agents, names)}";
    }
}
