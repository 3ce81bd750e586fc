using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Tables;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Scenarios.Fields;

/// <summary>
/// Reads values that may differ from agent to agent, or link to link: a number, a list, numbers by name, a stored array or a
/// draw. A draw depends on the seed, the key and the agent alone, so changing one key never changes another's numbers.
/// </summary>
internal sealed class NumberSource(long seed, ScenarioFiles files, Action<string> warn)
{
    private const string Forms = "a number, a list with a number for each agent, or a draw such as {uniform: [0.8, 1.4]}";

    /// <summary>The agents, if the order that they stand in is not the obvious one. It is then told for each list.</summary>
    public Lazy<IReadOnlyList<string>?>? UnexpectedOrder { get; set; }

    /// <summary>The agents' names, once the network and the agent table have settled them.</summary>
    public IReadOnlyList<string> Agents { get; set; } = [];

    /// <summary>The keys whose values were drawn.</summary>
    public List<string> Drawn { get; } = [];

    public double[] Each(Field field, int agents, Bounds bounds)
    {
        double[] values = Compact(field, agents, bounds).Values;
        return values.Length == agents ? values : [.. Enumerable.Repeat(values[0], agents)];
    }

    /// <summary>For some of the agents, in the order of <paramref name="chosen"/>.</summary>
    public double[] EachOf(Field field, IReadOnlyList<string> chosen, Bounds bounds) =>
        ByName(field, chosen) is { } entries
            ? Array.ConvertAll(entries, entry => entry.Number(bounds))
            : Each(field, chosen.Count, bounds);

    /// <summary>The entries of <c>{by_name: {NAME: VALUE, …}}</c> in the order of the agents; null for any other form.</summary>
    public Field[]? ByName(Field field, IReadOnlyList<string> agents)
    {
        if (field.Node is not Mapping form || !form.Entries.Any(entry => entry.Key == "by_name"))
            return null;
        var section = new Section(field, ScenarioKeys.Draws);
        if (section.OneOf(ScenarioKeys.Draws) != "by_name")
            return null;
        if (section["by_name"]!.Node is not Mapping { Entries: var entries })
            throw section["by_name"]!.MustBe("a mapping from each agent's name to its value, such as {Ann: 4, Bo: 5}");

        string[] labels = [.. entries.Select(entry => entry.Label)];
        int[] places = ExactNames.Places(agents, labels, field.Error);
        if (labels[0] == "0" && !labels.ToHashSet().SetEquals(agents))
            TellOrder(field);
        Field EntryOf(int place, int agent) =>
            new($"{field.Key} (agent {Excerpt.Of(agents[agent])})", entries[place].Origin, entries[place].Value);
        return [.. places.Select(EntryOf)];
    }

    public PerAgent Compact(Field field, int count, Bounds bounds, string noun = "agent")
    {
        if (noun == "agent" && ByName(field, Agents) is { } entries)
            return new(Array.ConvertAll(entries, entry => entry.Number(bounds)));
        if (!field.IsList && !field.IsMapping)
        {
            if (Path.GetExtension(field.Text()).Split(':')[0].ToLowerInvariant() is ".npy" or ".npz" or ".mat")
                throw field.MustBe(Forms, $" To read it from that file, write {{npy: {field.Text()}}}.");
            return field.IsNumber(out _) || field.Text().Contains(',', StringComparison.Ordinal)
                ? PerAgent.All(field.Number(bounds))
                : throw field.MustBe(Forms);
        }
        if (field.IsMapping && new Section(field, ScenarioKeys.Draws).OneOf(ScenarioKeys.Draws) != "npy")
        {
            Func<int, int, double> draw = Draw(field, bounds);
            return new([.. Enumerable.Range(0, count).Select(agent => draw(agent, 0))]);
        }
        double[] values = Listed(field, bounds, noun);
        if (values.Length != count)
        {
            throw field.Error(
                $"has {values.Length} values, but there are {count} {noun}s. Give one for each {noun}, or one number for all.");
        }
        TellOrder(field);
        return new(values);
    }

    /// <summary>A list that is written out, or stored in a .npy, .npz or .mat file as <c>{npy: FILE[:VARIABLE]}</c>.</summary>
    public double[] Listed(Field field, Bounds bounds, string noun = "entry")
    {
        if (!field.IsMapping)
            return field.Numbers(bounds, noun);
        Field file = new Section(field, ScenarioKeys.Stored).Required("npy", "values.npy");
        double[] values = files.Read(file, "", ReadVector, warn);
        int wrong = Array.FindIndex(values, value => !bounds.Contains(value));
        return wrong < 0
            ? values
            : throw file.Error(FormattableString.Invariant(
                $"holds {values[wrong]} for {noun} {wrong + 1}, which must be {bounds}."));
    }

    /// <summary>The draw as a function of two coordinates: an agent and 0, or the two ends of a link.</summary>
    public Func<int, int, double> Draw(Field field, Bounds bounds)
    {
        var section = new Section(field, ScenarioKeys.Draws);
        RandomKey key = KeyFor(field.Key);
        Drawn.Add(field.Key);
        Func<int, int, double> draw = section.OneOf(ScenarioKeys.Draws) switch
        {
            "uniform" => Uniform(section["uniform"]!, bounds, key),
            "normal" => Normal(section["normal"]!, key),
            "choice" => Choice(section["choice"]!, bounds, key),
            _ => throw field.MustBe("a number, or a draw such as {uniform: [0.8, 1.4]}"),
        };
        return (a, b) => draw(a, b) is var value && bounds.Contains(value)
            ? value
            : throw field.Error(FormattableString.Invariant(
                $"must be {bounds}, but {value:G6} was drawn for agent {a + 1}. Narrow the draw."));
    }

    public RandomKey KeyFor(string purpose) => RandomKey.FromSeed(seed, purpose);

    public void TellOrder(Field list)
    {
        if (UnexpectedOrder?.Value is { } names)
        {
            warn($"{list.Origin}: {list.Key} was given to the agents in the order {Wording.List(names)}. To confirm that " +
                "order, repeat it in game.names; to go by name, use a table in game.agents.");
        }
    }

    private static double[] ReadVector(string path, Action<string> warn)
    {
        StoredMatrix array = MatrixFile.Read(path, warn, each => (each.Rows == 1) != (each.Columns == 1));
        return array.IsVector
            ? array.ToDense().Values
            : throw array.Error($"it is a {array.Rows} by {array.Columns} matrix, not a vector. Save one row or one column.");
    }

    private static Func<int, int, double> Uniform(Field field, Bounds bounds, RandomKey key)
    {
        (double low, double high) = field.Interval(bounds.Closed(), mayBePoint: true);
        return (a, b) => low + ((high - low) * key.Unit(a, b));
    }

    private static Func<int, int, double> Normal(Field field, RandomKey key) =>
        field.IsList && field.Numbers(Bounds.Any) is [double mean, >= 0 and double deviation]
            ? (a, b) => mean + (deviation * Math.Sqrt(-2 * Math.Log(1 - key.Unit(a, b))) * double.CosPi(2 * key.Unit(a, b, 1)))
            : throw field.MustBe("[mean, standard deviation], with a deviation of at least 0");

    private static Func<int, int, double> Choice(Field field, Bounds bounds, RandomKey key) =>
        field.Numbers(bounds) is { Length: > 0 } values
            ? (a, b) => values[key.Below(values.Length, a, b)]
            : throw field.MustBe("a list of at least one number");
}
