using AgentsSim.Tables;

namespace AgentsSim.Networks;

public enum Normalization
{
    None,

    /// <summary>The largest weight becomes 1 in size.</summary>
    Max,

    /// <summary>The sizes of the weights that reach each agent sum to 1.</summary>
    Rows,
}

/// <summary>How to read a network file. Whatever is absent is detected.</summary>
public sealed record NetworkOptions
{
    public static IReadOnlyList<string> Formats { get; } =
        ["edges", "matrix", "adjlist", "mtx", "graphml", "gml", "gexf", "pajek"];

    public TableOptions Table { get; init; } = new();

    /// <summary>One of <see cref="Formats"/>.</summary>
    public string? Format { get; init; }

    /// <summary>Makes each one-way link go both ways, unless the network is symmetric already. False confirms one way.</summary>
    public bool? Undirected { get; init; }

    public bool Transpose { get; init; }

    /// <summary>The attribute or column that holds the weights, or none to give every link the weight 1.</summary>
    public string? Weight { get; init; }

    /// <summary>The relation or graph to read from a file that holds several, or all to sum the relations.</summary>
    public string? Relation { get; init; }

    /// <summary>Which columns of a list of links hold what.</summary>
    public ColumnChoice Columns { get; init; } = ColumnChoice.None;

    /// <summary>Whether a table's first row names its columns.</summary>
    public bool? Header { get; init; }

    public Normalization Normalize { get; init; }

    public bool IgnoresWeights => "none".Equals(Weight, StringComparison.OrdinalIgnoreCase);

    public OptionNames Names => Table.Names;
}
