using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;

namespace AgentsSim.Scenarios;

/// <summary>
/// Writes a scenario with every draw made and every file taken in, as JSON that loads back to the same numbers bit for
/// bit. Long arrays go to .npy files beside it, named after it.
/// </summary>
public sealed partial class ResolvedScenario(string path)
{
    private const int LargestMatrix = 200;
    private const int LongestList = 10_000;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>A random secret goes to a file of its own, and first: a scenario without it could not be resumed.</summary>
    public static void Write(string path, Scenario scenario)
    {
        if (scenario is { HasRandomMasks: true, RandomSecret: { } secret })
            new StoredSecret(secret).WriteBeside(path);
        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            Print(writer, new ResolvedScenario(path).Root(scenario), indent: "");
            writer.WriteLine();
        });
    }

    /// <summary>The scenario of a saved run, with that run's secret and not a new one.</summary>
    public static Scenario Read(string path)
    {
        Scenario scenario = ScenarioSource.FromFile(path).Load([]);
        return scenario.HasRandomMasks ? scenario with { RandomSecret = StoredSecret.Beside(path) } : scenario;
    }

    private JsonObject Root(Scenario scenario) => new()
    {
        ["format_version"] = Scenario.FormatVersion,
        ["version"] = Scenario.FormatVersion,
        ["name"] = scenario.Name,
        ["description"] = scenario.Description,
        ["seed"] = scenario.Seed,
        ["game"] = GameOf(scenario.Game, scenario.Timing.Drift),
        ["regulator"] = RegulatorOf(scenario.Regulator, scenario.FixesMaxDelay),
        ["events"] = EventsOf(scenario) is { Count: > 0 } events ? events : null,
        ["steer"] = new JsonObject { ["rounds"] = scenario.Steer.Rounds, ["tolerance"] = scenario.Steer.Tolerance },
        ["timing"] = TimingOf(scenario.Timing),
        ["privacy"] = scenario.Mask is not { } mask ? null : new JsonObject
        {
            ["mask"] = new JsonObject { ["epsilon"] = mask.Epsilon, ["d"] = mask.D, ["w"] = mask.W, ["q"] = mask.Q },
            ["secret"] = scenario.HasRandomMasks ? Wording.Key(scenario.Secret) : null,
        },
        ["record"] = Wording.Key(scenario.Record),
        ["hosting"] = scenario.Hosting == HostingKind.Auto ? null : Wording.Key(scenario.Hosting),
        ["resolved"] = new JsonObject
        {
            ["from_true_parameters"] = Texts(scenario.FromTrueParameters),
            ["drawn_from_seed"] = scenario is { Mask: null } or { DrawnFromSeed: [] } ? null : Texts(scenario.DrawnFromSeed),
            ["warnings"] = Texts(scenario.Warnings.Except(scenario.MaskWarnings())),
        },
    };

    private JsonObject RegulatorOf(RegulatorSettings regulator, bool fixesMaxDelay) => new()
    {
        ["target"] = regulator.SteersByPrices || regulator.EconomicGoal is not null ? null : TargetOf(regulator.Target),
        ["goal"] = regulator.EconomicGoal is not { } goal ? null : new JsonObject
        {
            [goal.Minimize ? "minimize" : "maximize"] = Wording.Key(goal.Aim),
            ["spend"] = goal.Spend,
            ["effort"] = goal.Effort,
        },
        ["budget"] = regulator.Design.Budget is { } budget ? BudgetOf(budget) : null,
        ["caps"] = CapsOf(regulator.Caps),
        ["policy"] = regulator.Policy == PolicyKind.Designed ? null : Wording.Key(regulator.Policy),
        ["sees"] = regulator.Sees == Visibility.Actions ? null : Wording.Key(regulator.Sees),
        ["gain"] = regulator.Gain == RegulatorSettings.UsualGain ? null : regulator.Gain,
        ["step"] = regulator.Step is { } step ? Compact("step", step) : null,
        ["every"] = regulator.Every == 1 ? null : regulator.Every,
        ["knows"] = regulator.Design.Network?.Knows,
        ["adapt"] = regulator.Adapt ? true : null,
        ["probe"] = new JsonObject
        {
            ["rounds"] = regulator.Probe.Rounds,
            ["limit"] = regulator.Probe.Limit == ProbeSettings.UsualLimit ? null : regulator.Probe.Limit,
            ["range"] = new JsonArray(regulator.Probe.Low, regulator.Probe.High),
            ["guard"] = regulator.Probe.Guard,
            ["restarts"] = regulator.Probe.Restarts ? null : false,
            ["feedback"] = regulator.Probe.Feedback,
        },
        ["design"] = new JsonObject
        {
            ["method"] = Wording.Key(regulator.Design.Method),
            ["objective"] = Wording.Key(regulator.Design.Objective),
            ["decay"] = regulator.Design.Decay,
            ["max_delay"] = fixesMaxDelay || regulator.Design.MaxDelay > 0 ? regulator.Design.MaxDelay : null,
            ["noise_bound"] = regulator.Design.NoiseBound,
            ["fallback"] = regulator.Fallback == FallbackKind.Estimates ? null : Wording.Key(regulator.Fallback),
        },
    };

    private JsonNode TargetOf(double[] target) =>
        target.Length <= LongestList ? Listed("target", target) : Compact("target", target);

    private JsonNode BudgetOf(Budget budget, string name = "budget")
    {
        JsonNode? min = Side($"{name}_min", budget.Min);
        JsonNode? max = Side($"{name}_max", budget.Max);
        return AllSame(budget.Min) && AllSame(budget.Max)
            ? new JsonArray(min, max)
            : new JsonObject { ["min"] = min ?? Fields.LimitSide.Lower.Word, ["max"] = max ?? Fields.LimitSide.Upper.Word };
    }

    private JsonObject TimingOf(Timing timing)
    {
        var keys = new JsonObject
        {
            ["mode"] = Wording.Key(timing.Mode),
            ["during"] = Wording.Key(timing.During),
            ["neighbor_delay"] = DelayOf("neighbor_delay", timing.NeighborDelay),
            ["intervention_delay"] = DelayOf("intervention_delay", timing.InterventionDelay),
            ["observation_delay"] = DelayOf("observation_delay", timing.ObservationDelay),
        };
        // An added model is written only if it is in effect, so that other runs open without it.
        foreach (TimingModel model in TimingModels.BuiltIn.Union(timing.ActiveEffects.Select(effect => effect.Model)))
            keys[model.Key] = Compact(model.Key, timing[model].Values);
        if (timing.ActivationOrder != ActivationOrder.Chance)
            keys[TimingModels.Activation.Key] = Wording.Key(timing.ActivationOrder);
        keys["noise_kind"] = timing.NoiseKind == NoiseKind.Uniform ? null : Wording.Key(timing.NoiseKind);
        keys["burst"] = timing.Burst;
        keys["clocks"] = new JsonObject
        {
            ["agents"] = Compact("clocks", timing.Clocks.AgentPeriod.Values),
            ["regulator"] = timing.Clocks.RegulatorPeriod,
        };
        return keys;
    }

    private JsonNode DelayOf(string name, Delay delay) => delay switch
    {
        { Listed: { } listed } => Listed(name, listed),
        { Latency: { } latency } => new JsonObject
        {
            [Wording.Key(latency.Kind)] = latency.Kind == LatencyKind.Exponential
                ? latency.Parameters[0]
                : new JsonArray([.. latency.Parameters.Select(each => (JsonNode)each)]),
            ["min"] = latency.Least,
            ["per"] = Wording.Key(delay.Per),
        },
        _ when delay == Delay.Fixed(delay.Min) => delay.Min,
        _ => new JsonObject { ["uniform"] = new JsonArray(delay.Min, delay.Max), ["per"] = Wording.Key(delay.Per) },
    };

    private JsonNode Compact(string name, double[] values) => AllSame(values) ? values[0] : Listed(name, values);

    private JsonNode Listed(string name, int[] values) => Listed(name, Array.ConvertAll(values, value => (double)value));

    private JsonNode Listed(string name, double[] values)
    {
        if (values.Length <= LongestList)
            return new JsonArray([.. values.Select(value => double.IsNaN(value) ? null : (JsonNode)value)]);
        string file = Path.ChangeExtension(path, $"{name}.npy");
        NpyFile.Write(file, new(values.Length, null, values));
        return new JsonObject { ["npy"] = Path.GetFileName(file) };
    }

    // By bits, since 0 and −0 are written differently.
    private static bool AllSame(double[] values) => values is [double first, ..]
        && Array.TrueForAll(values, value => value == first && double.IsNegative(value) == double.IsNegative(first));

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    // A key or a matrix row on each line, and absent keys left out: the serializer's indentation gives every number a line.
    private static void Print(TextWriter writer, JsonNode node, string indent)
    {
        (string Label, JsonNode Value)[] lines = node switch
        {
            JsonObject keys => [.. keys.Where(key => key.Value is not null).Select(key => ($"\"{key.Key}\": ", key.Value!))],
            JsonArray and [JsonArray or JsonObject, ..] => [.. node.AsArray().Select(row => ("", row!))],
            _ => [],
        };
        if (lines.Length == 0)
        {
            writer.Write(node.ToJsonString(Readable));
            return;
        }
        writer.WriteLine(node is JsonObject ? '{' : '[');
        for (int line = 0; line < lines.Length; line++)
        {
            writer.Write($"{indent}  {lines[line].Label}");
            Print(writer, lines[line].Value, indent + "  ");
            writer.WriteLine(line + 1 < lines.Length ? "," : "");
        }
        writer.Write(indent + (node is JsonObject ? '}' : ']'));
    }
}
