using AgentsSim.Games;
using AgentsSim.Settings;

namespace AgentsSim.Scenarios;

/// <summary>A checked scenario with every draw made and every target worked out.</summary>
internal sealed record Scenario(long Seed, Game Game, RegulatorSettings Regulator)
{
    public SteerSettings Steer { get; init; } = new();
    public Timing Timing { get; init; } = new();
    public MaskSettings? Mask { get; init; }
    public RecordKind Record { get; init; }

    /// <summary>A title for reports.</summary>
    public string? Name { get; init; }

    /// <summary>A remark shown with the results, such as that a graph is a stand-in.</summary>
    public string? Description { get; init; }

    /// <summary>What the user should hear before the run: repaired links, a mask whose guarantee is void.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
