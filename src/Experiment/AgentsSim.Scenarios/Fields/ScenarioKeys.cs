using AgentsSim.Protocol.Settings;

namespace AgentsSim.Scenarios.Fields;

/// <summary>Every key of a scenario. A test holds <c>config/scenario.schema.json</c> to this table.</summary>
internal static class ScenarioKeys
{
    /// <summary>How a table was saved, where its reader cannot tell.</summary>
    public static readonly string[] Table = ["encoding", "delimiter", "decimal", "sheet"];

    public static readonly string[] NetworkSources = ["matrix", "file", "generate", "csr"];
    public static readonly string[] NetworkFile = ["format", "undirected", "relation", "header", .. Table];
    public static readonly string[] NetworkRecipe = ["agents", "degree", "probability", "rewire"];

    /// <summary>The mappings that may stand for a per-agent value.</summary>
    public static readonly string[] Draws = ["uniform", "normal", "choice", "npy", "by_name"];

    public static readonly string[] Target = ["nash", .. Draws];
    public static readonly string[] DelayDraws = ["uniform", "exponential", "lognormal", "pareto", "choice"];
    public static readonly string[] Delay = [.. DelayDraws, "min", "per", "npy", "by_name"];
    public static readonly string[] Event =
        ["round", "agents", "set", "scale", "add", "offline", "links", "target", "budget", "caps"];
    public static readonly string[] Cap = ["name", "weights", "min", "max"];
    public static readonly string[] MovedCap = ["name", "min", "max"];
    public static readonly string[] Stored = ["npy"];

    /// <summary>The keys of each section, by the section's own full key.</summary>
    public static readonly Dictionary<string, string[]> Sections = new()
    {
        [""] = ["version", "seed", "name", "description", "game", "regulator", "events", "steer", "timing", "privacy", "record",
            "hosting", "resolved", "format_version", "$schema"],
        ["game"] = ["q", "w", "d", "cournot", "agents", "names", "x0", "spectral_radius", "network", "response",
            "parameters", "bounds", "drift"],
        ["game.drift"] = ["sigma", "persistence", "common"],
        ["game.bounds"] = ["min", "max"],
        ["game.network"] = [.. NetworkSources, "weight", "columns", "transpose", "normalize", .. NetworkRecipe, .. NetworkFile],
        ["game.network.csr"] = ["indptr", "indices", "data", "names"],
        ["game.cournot"] = ["alpha", "beta", "ell", "a", "b"],
        ["game.agents"] = ["file", "columns", .. Table],
        ["regulator"] =
            ["target", "goal", "budget", "caps", "policy", "sees", "gain", "step", "every", "knows", "adapt", "probe", "design"],
        ["regulator.goal"] = ["maximize", "minimize", "spend", "effort"],
        ["regulator.budget"] = ["min", "max"],
        ["regulator.probe"] = ["rounds", "limit", "range", "guard", "restarts", "feedback"],
        ["regulator.design"] = ["method", "objective", "decay", "max_delay", "noise_bound", "fallback"],
        ["steer"] = ["rounds", "tolerance"],
        ["timing"] = ["mode", "during", "neighbor_delay", "intervention_delay", "observation_delay",
            .. TimingModels.All.Select(model => model.Key), "noise_kind", "burst", "clocks"],
        ["timing.clocks"] = ["agents", "regulator"],
        ["privacy"] = ["mask", "secret"],
        ["privacy.mask"] = ["epsilon", "d", "w", "q"],
        ["resolved"] = ["from_true_parameters", "drawn_from_seed", "warnings"],
    };
}
