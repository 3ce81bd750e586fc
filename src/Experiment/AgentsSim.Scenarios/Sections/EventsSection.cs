using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>events</c>, parted into what happens to the agents and what the regulator is told.</summary>
internal sealed class EventsSection
{
    private readonly Game game;
    private readonly LoadContext context;
    private readonly (int Round, Section Keys)[] events;

    // Each parameter as the events so far have left it.
    private readonly Dictionary<string, double[]> values = [];

    public EventsSection(Field? list, Game game, SteerSettings steer, LoadContext context)
    {
        (this.game, this.context) = (game, context);
        int count = list?.Count() ?? 0;
        events = [.. Enumerable.Range(0, count).Select(index => Read(list!.Item(index), steer)).OrderBy(each => each.Round)];
        Private = new([.. events.SelectMany(ShocksOf)], [.. LinkChanges()]);
        Outages = Outages.Of([.. events.Where(each => each.Keys["offline"] is not null).Select(each => OutageOf(each, steer))]);
    }

    public GameEvents Private { get; }

    public Outages? Outages { get; }

    private IReadOnlyList<string> Names => game.Network.Names;

    private Dictionary<string, int> Positions => field ??= Names.Index().ToDictionary(each => each.Item, each => each.Index);

    /// <summary>One for each round that sets a target, a budget or a cap. What it does not set stays as it was.</summary>
    public List<Goal> Goals(RegulatorSettings told)
    {
        List<Goal> goals = [];
        var replay = new GameReplay(game, Private);
        foreach ((int round, Section keys) in events.Where(each => IsPublic(each.Keys)))
        {
            // Only a target in words, such as welfare, is worked out from the game.
            Game now = keys["target"] is { IsList: false } ? replay.At(round) : game;
            var reader = new RegulatorSection(keys, now, null, context);
            Goal last = goals.LastOrDefault() ?? told.FirstGoal;
            if (last.Round == round && goals.Count > 0)
                goals.RemoveAt(goals.Count - 1);
            double[] target = keys["target"] is null ? last.Target : reader.Target();
            Budget? budget = keys["budget"] is null ? last.Budget : reader.Budget();
            IReadOnlyList<Cap> caps = keys["caps"] is { } moved ? CapsSection.Moved(moved, last.Caps) : last.Caps;
            goals.Add(new Goal(round, target, budget) { Caps = caps }.Compact());
        }
        return goals;
    }

    private static bool IsPublic(Section keys) => (keys["target"] ?? keys["budget"] ?? keys["caps"]) is not null;

    private static (int Round, Section Keys) Read(Field entry, SteerSettings steer)
    {
        var keys = new Section(entry, ScenarioKeys.Event);
        Field when = keys.Required("round", "40");
        int round = when.Integer(0, Scenario.MaxRounds);
        if (round >= steer.Rounds)
            throw when.Error($"is {round}, but steering ends after {steer.Rounds} rounds. Raise steer.rounds.");
        bool takesAgents = (keys["set"] ?? keys["scale"] ?? keys["add"] ?? keys["offline"]) is not null;
        if (!takesAgents && keys["links"] is null && !IsPublic(keys))
        {
            throw entry.Error(
                "changes nothing. Give it add, set, scale, offline, links, target, budget or caps, such as add: {d: -2}.");
        }
        return !takesAgents && keys["agents"] is { } agents
            ? throw agents.Error("goes only with add, set, scale or offline. A target or a budget is given for every agent.")
            : (round, keys);
    }

    private Outage OutageOf((int Round, Section Keys) entry, SteerSettings steer)
    {
        Field length = entry.Keys["offline"]!;
        int[] agents = entry.Keys["agents"] is { } chosen ? AgentsOf(chosen) : [.. Enumerable.Range(0, game.Agents)];
        var outage = new Outage(entry.Round, length.Integer(1, Scenario.MaxRounds), [.. agents.Order()]);
        if (outage.End >= steer.Rounds && !context.IsResolved)
        {
            context.Warnings.Add(
                $"{length.Origin}: {length.Key} outlasts steering, so the run cannot converge. Raise steer.rounds.");
        }
        return outage;
    }

    private IEnumerable<Shock> ShocksOf((int Round, Section Keys) entry)
    {
        foreach (ShockKind kind in Enum.GetValues<ShockKind>())
        {
            if (entry.Keys[Wording.Key(kind)] is not { } change)
                continue;
            string[] known = [.. Shocks.PayoffParameters, .. game.NamedParameters().Select(parameter => parameter.Name)];
            var parameters = new Section(change, known);
            if (known.All(name => parameters[name] is null))
                throw change.Error("names no parameter. Write it like {d: -2}.");
            foreach (string name in known.Where(name => parameters[name] is not null))
            {
                Shock shock = ShockOf(entry.Round, name, kind, entry.Keys["agents"], parameters[name]!);
                RequireInRange(shock, parameters[name]!);
                yield return shock;
            }
        }
    }

    private Shock ShockOf(int round, string parameter, ShockKind kind, Field? chosen, Field amount)
    {
        if (chosen is null && amount.IsNumber(out _))
            return new(round, parameter, kind, Agents: [], [amount.Number(Bounds.Any)]);
        int[] agents = chosen is null ? [.. Enumerable.Range(0, game.Agents)] : AgentsOf(chosen);
        string[] names = Array.ConvertAll(agents, agent => Names[agent]);
        double[] amounts = [.. context.Numbers.EachOf(amount, names, Bounds.Any)];
        Array.Sort(agents, amounts);
        return new Shock(round, parameter, kind, agents, amounts).Compact(game.Agents);
    }

    private void RequireInRange(Shock shock, Field field)
    {
        Bounds bounds = shock.Parameter == "q" ? Bounds.Positive : Bounds.Any;
        if (!values.ContainsKey(shock.Parameter))
            values[shock.Parameter] = [.. Shocks.ValuesOf(game, shock.Parameter)];
        double[] now = values[shock.Parameter];
        shock.ForEach(game.Agents, (agent, amount) =>
        {
            now[agent] = shock.Kind.Applied(now[agent], amount);
            if (!bounds.Contains(now[agent]))
            {
                throw field.Error(FormattableString.Invariant(
                    $"leaves agent {Names[agent]} with {shock.Parameter} = {now[agent]:G6}, which must be {bounds}."));
            }
        });
    }

    private int[] AgentsOf(Field chosen)
    {
        int[] agents = chosen.IsList
            ? [.. Enumerable.Range(0, chosen.Count()).Select(index => AgentOf(chosen.Item(index)))]
            : [AgentOf(chosen)];
        return agents.Length == 0 ? throw chosen.Error("is empty. Name some agents, or leave it out to mean all.")
            : agents.Distinct().Count() < agents.Length ? throw chosen.Error("names an agent twice. Keep one.")
            : agents;
    }

    private int AgentOf(Field name) => Positions.TryGetValue(name.Text(), out int agent)
        ? agent
        : throw name.MustBe("the name of an agent", $" The agents are {Wording.List(Names)}.");

    private IEnumerable<LinkChange> LinkChanges()
    {
        HashSet<(int From, int To)> set = [];
        foreach ((int round, Section keys) in events)
        {
            for (int index = 0; index < keys["links"]?.Count(); index++)
            {
                Field link = keys["links"]!.Item(index, "link");
                if (!link.IsList || link.Count() != 3)
                    throw link.MustBe("[from, to, new weight]", " Even a single link stands in a list: [[\"1\", \"2\", 0]].");
                var change = new LinkChange(round, AgentOf(link.Item(0)), AgentOf(link.Item(1)), link.Item(2).Number(Bounds.Any));
                if (change.From == change.To)
                    throw link.Error("links an agent to itself. Name two agents.");
                if (set.Add((change.From, change.To)) && change.Weight == 0 && game.Network.WeightOf(change.From, change.To) == 0)
                    context.Warnings.Add($"{link.Origin}: {link.Key} cuts a link that is not there. Write [from, to, 0].");
                yield return change;
            }
        }
    }
}
