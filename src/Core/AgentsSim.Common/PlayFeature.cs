namespace AgentsSim.Common;

/// <summary>
/// Something that is true of a run's agents or its timing. A certificate covers only the features that it names.
/// </summary>
/// <param name="name">For a timing effect, its key in a scenario, such as <c>loss</c>.</param>
/// <param name="words">What follows "This run has", such as "message loss".</param>
public sealed class PlayFeature(string name, string words)
{
    /// <summary>The name of the paper's agents: each plays its best response, which is linear.</summary>
    public const string LinearResponses = "best_response";

    /// <summary>The name for a network in which some agent has links of both signs. The paper's has none.</summary>
    public const string MixedSigns = "mixed_signs";

    /// <summary>The name of agents that respond by a user's formula. No certificate covers them.</summary>
    public const string Formula = "formula";

    /// <summary>The name of limits that cut off the agents' responses.</summary>
    public const string Bounds = "bounds";

    /// <summary>The name by which a certificate knows the feature.</summary>
    public string Name => name;

    /// <summary>The feature, in words.</summary>
    public string Words => words;

    /// <summary>Its least value over agents and links, if it has a size.</summary>
    public double Least { get; init; }

    /// <summary>Its greatest value.</summary>
    public double Most { get; init; }

    /// <summary>It began only with steering, so the log does not show it.</summary>
    public bool OnlyWhileSteering { get; init; }
}
