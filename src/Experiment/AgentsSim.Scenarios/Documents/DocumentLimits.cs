using AgentsSim.Common;

namespace AgentsSim.Scenarios.Documents;

/// <summary>How much a scenario file may ask of the machine. Each limit is far above real use.</summary>
internal static class DocumentLimits
{
    public const int Depth = 32;

    /// <summary>Room for a dense matrix of 5,000 agents.</summary>
    public const int JsonCharacters = 256 << 20;

    /// <summary>YAML is read some twenty times slower than JSON.</summary>
    public const int YamlCharacters = 16 << 20;

    /// <summary>Lists, mappings and words in JSON; numbers in a list of numbers do not count.</summary>
    public const int Nodes = 5_000_000;

    /// <summary>The values that all the aliases of a YAML file stand for together.</summary>
    public const int AliasedValues = 2_000_000;

    public const string BetterPlace = "Put the network in game.network.file and the agents in game.agents.";

    public static InputException TooDeep(Origin origin) =>
        new($"{origin}: lists and mappings are nested more than {Depth} deep, which is the limit. Check the brackets.");

    public static InputException TooLong(string source, string format, int limit) =>
        new($"{source}: a scenario in {format} may hold at most {limit >> 20} MB. {BetterPlace}");
}
