using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Networks;
using AgentsSim.Protocol.Settings;
using AgentsSim.Scenarios.Fields;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>game.network</c>: written out, read from a file, or generated.</summary>
internal static class NetworkSection
{
    /// <summary>A generator without <c>agents</c> takes its size from the agent table, if there is one.</summary>
    public static Network Read(Section section, int? tableRows, LoadContext context)
    {
        string source = section.OneOf(ScenarioKeys.NetworkSources) ?? throw section.Self.Error(
            "needs one of matrix, file or generate. Add one, such as matrix: [[0, 0.5], [0.5, 0]].");
        if (source != "generate")
            section.Refuse("applies only to a network from generate", ScenarioKeys.NetworkRecipe);
        if (source == "file")
            return FromFile(section, context);
        section.Refuse("applies only to a network from a file", ScenarioKeys.NetworkFile);
        if (source != "generate")
            section.Refuse("applies only to a network from a file or from generate", "weight", "columns");

        Network network = source switch
        {
            "matrix" => FromMatrix(section["matrix"]!),
            "csr" => FromCompressedRows(section.Inner("csr"), context.Numbers),
            _ => GeneratorSection.Read(section, tableRows, context.Numbers),
        };
        if (source == "csr" && section.Inner("csr")["names"] is { } names)
        {
            network = network with { Names = NamesIn(names, network.Agents) };
            context.NetworkIsLabeled = true;
        }
        if (section["transpose"]?.Flag() ?? false)
            network = network.Transposed();
        return section["normalize"] is { } how ? NetworkScaling.Normalize(network, how.Choice<Normalization>()) : network;
    }

    /// <summary>A list with a name of its own for each agent.</summary>
    public static string[] NamesIn(Field field, int agents)
    {
        string[] names = field.Texts();
        if (names.Length != agents)
            throw field.Error($"has {names.Length} names, but there are {agents} agents. Give one for each agent.");
        HashSet<string> seen = [];
        int wrong = Array.FindIndex(names, name => string.IsNullOrWhiteSpace(name) || !seen.Add(name));
        return wrong < 0 ? names : throw field.Item(wrong, "agent").MustBe("a name that no other agent has");
    }

    /// <summary>The same links between the same agents, who now stand in the order of <paramref name="names"/>.</summary>
    public static Network InOrderOf(string[] names, Network network, Field list)
    {
        int[] rows = ExactNames.Places(
            names, network.Names, fault => new($"{list.Origin}: beside {list.Key}, game.network {fault}"));
        var agentOfRow = new int[rows.Length];
        for (int agent = 0; agent < rows.Length; agent++)
            agentOfRow[rows[agent]] = agent;
        return network.Reordered(agentOfRow, names);
    }

    private static Network FromFile(Section section, LoadContext context)
    {
        var options = new NetworkOptions
        {
            Table = LoadContext.TableOptionsOf(section),
            Format = section["format"]?.Text(),
            Undirected = section["undirected"]?.Flag(),
            Transpose = section["transpose"]?.Flag() ?? false,
            Weight = section["weight"]?.Text(),
            Relation = section["relation"]?.Text(),
            Columns = LoadContext.ColumnsOf(section, ColumnChoice.LinkRoles),
            Header = section["header"]?.Flag(),
            Normalize = section["normalize"]?.Choice<Normalization>() ?? Normalization.None,
        };
        string way = LoadContext.Fingerprint(section, ScenarioKeys.Sections["game.network"].Except(ScenarioKeys.NetworkSources));
        (Network network, context.OrderIsImplied) = context.Files.Read(
            section["file"]!, way, (path, warn) => NetworkFile.Open(path, options, warn), context.Warnings.Add);
        return network;
    }

    private static Network FromMatrix(Field matrix)
    {
        int agents = matrix.Count();
        if (agents == 0)
            throw matrix.Error("has no rows. Give a row for each agent.");
        var builder = new NetworkBuilder();
        for (int agent = 0; agent < agents; agent++)
        {
            Field row = matrix.Item(agent, "row");
            double[] weights = row.Numbers(Bounds.Any, "column");
            if (weights.Length != agents)
            {
                throw row.Error(
                    $"has {weights.Length} entries, but the matrix has {agents} rows. Give each row an entry for every agent.");
            }
            if (weights[agent] != 0)
            {
                throw row.Item(agent, "column")
                    .Error($"is a self-link: agent {agent + 1} cannot be its own neighbor. Set the diagonal to 0.");
            }
            for (int source = 0; source < agents; source++)
                builder.Add(source, agent, weights[source]);
        }
        return builder.Build(new NumberedNames(agents));
    }

    private static Network FromCompressedRows(Section section, NumberSource numbers)
    {
        Field indptr = section.Required("indptr", "[0, 1, 2]"), indices = section.Required("indices", "[1, 0]");
        double[] starts = numbers.Listed(indptr, Bounds.Integers(0, NetworkBuilder.MaxLinks));
        int agents = starts.Length - 1;
        if (agents is < 1 or > NetworkBuilder.MaxAgents)
        {
            throw indptr.Error(
                $"must have one entry more than there are agents, of which there may be 1 to {NetworkBuilder.MaxAgents:N0}.");
        }
        double[] sources = numbers.Listed(indices, Bounds.Integers(0, agents - 1));
        if (starts[0] != 0 || starts[^1] != sources.Length || starts.Zip(starts.Skip(1)).Any(row => row.First > row.Second))
            throw indptr.Error($"must rise from 0 to {sources.Length}, the number of indices.");
        PerAgent weights = numbers.Compact(section.Required("data", "1"), sources.Length, Bounds.Any, "link");

        var builder = new NetworkBuilder(sources.Length);
        for (int agent = 0; agent < agents; agent++)
        {
            for (int link = (int)starts[agent]; link < starts[agent + 1]; link++)
                builder.Add((int)sources[link], agent, weights[link]);
            if (builder.SelfLinks > 0)
                throw indices.Error($"has a self-link: agent {agent + 1} cannot be its own neighbor. Remove it.");
        }
        return builder.Build(new NumberedNames(agents));
    }
}
