using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Networks;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;
using AgentsSim.Scenarios.Networks;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Sections;

/// <summary>What the readers of one scenario's sections share.</summary>
internal sealed class LoadContext(long seed, ScenarioFiles files)
{
    public ScenarioFiles Files => files;

    /// <summary>Makes a program's own response, from the names of the further parameters.</summary>
    public Func<string[], SuppliedResponse>? Supply { get; init; }

    /// <summary>The text and its overrides both come from a sweep's folder.</summary>
    public bool IsSavedSweep { get; init; }

    /// <summary>The text is the resolved scenario of a run.</summary>
    public bool IsResolved { get; init; }

    public NumberSource Numbers => field ??= new(seed, files, Warnings.Add);

    public List<string> Warnings { get; } = [];

    /// <summary>The keys whose values were worked out from the agents' true parameters.</summary>
    public List<string> FromTrueParameters { get; } = [];

    /// <summary>The network's file lists only links, so the order of its agents is one that the reader chose.</summary>
    public bool OrderIsImplied { get; set; }

    /// <summary>The scenario itself names the rows of its network, so <c>game.names</c> can only put them in order.</summary>
    public bool NetworkIsLabeled { get; set; }

    /// <summary>Whether the tool itself saved this value, perhaps in a release that accepted more than this one.</summary>
    public bool WasSaved(Field field) => IsSavedSweep || (IsResolved && !field.Origin.IsOverride);

    public static TableOptions TableOptionsOf(Section section) => new()
    {
        Encoding = section["encoding"]?.Text(),
        Delimiter = section["delimiter"]?.Text(),
        Decimal = section["decimal"]?.Text(),
        Sheet = section["sheet"]?.Text(),
        Names = OptionNames.Under(section.Self.Key),
    };

    /// <summary>The key columns: a mapping from roles to columns, or the text that the flag takes.</summary>
    public static ColumnChoice ColumnsOf(Section section, string[] roles)
    {
        if (section["columns"] is not { } field)
            return ColumnChoice.None;
        var names = OptionNames.Under(section.Self.Key);
        if (field.IsMapping)
        {
            var given = new Section(field, roles);
            return new(roles.Where(role => given[role] is not null).Select(role => (role, given[role]!.Text())), roles, names);
        }
        return field.IsList || field.IsNumber(out _)
            ? throw field.MustBe($"a mapping such as {{{roles[0]}: COLUMN, {roles[1]}: COLUMN}} when it stands beside a file")
            : ColumnChoice.Parse(field.Text(), roles, names);
    }

    /// <summary>The options of a section as text, to tell one way of reading a file from another.</summary>
    public static string Fingerprint(Section section, IEnumerable<string> keys) =>
        string.Join('\n', keys.Select(key => section[key] switch
        {
            { Node: Mapping mapping } =>
                string.Join('\t', mapping.Entries.Select(each => (each.Key, (each.Value as Scalar)?.Text))),
            var field => field?.Text(),
        }));

    /// <summary>Gives the agents the names of <c>game.names</c>: by position, unless the network is labeled.</summary>
    public Network Renamed(Network network, Field list, string[] names)
    {
        if (NetworkIsLabeled)
            return NetworkSection.InOrderOf(names, network, list);
        bool isShuffled = network.Names is not NumberedNames && names.ToHashSet().SetEquals(network.Names);
        if (!names.SequenceEqual(network.Names) && (isShuffled || !ListOrder.IsObvious(network.Names, OrderIsImplied, null)))
        {
            Warnings.Add($"{list.Origin}: {list.Key} renames the agents {Wording.List(network.Names)} of the network's file, " +
                "in that order. It does not reorder them.");
        }
        return network with { Names = names };
    }

    /// <summary>Joins the agent table, if any. From here on, a list tells its order if that is not the obvious one.</summary>
    public (AgentTable?, Network) Join(Network network, AgentTable? table, bool isOrderStated)
    {
        IReadOnlyList<string>? tableNames = table?.Names;
        if (table is not null)
            (table, network) = table.JoinTo(network);
        Numbers.Agents = network.Names;
        Numbers.UnexpectedOrder =
            new(() => isOrderStated || ListOrder.IsObvious(network.Names, OrderIsImplied, tableNames) ? null : network.Names);
        return (table, network);
    }

    /// <summary>A key of the scenario wins over a column of the agent table, but never in silence.</summary>
    public void NoteOverride(Field? field, double[]? column)
    {
        if (field is { Origin.IsOverride: false } && column is not null)
        {
            Warnings.Add(
                $"{field.Origin}: {field.Key} is used in place of the agent table's column. Remove the key to use the column.");
        }
    }
}
