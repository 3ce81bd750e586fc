using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Games.Formulas;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary>Warns of the keys and events of a valid scenario that cannot change its run.</summary>
internal sealed class IdleKeys
{
    private readonly Section root;
    private readonly Scenario scenario;
    private readonly List<string> warnings = [];

    // A saved scenario spells out every default, and already holds the warnings of the file that it came from.
    private readonly bool isSaved;

    private IdleKeys(Section root, Scenario scenario)
    {
        this.root = root;
        this.scenario = scenario;
        isSaved = root["resolved"] is not null;
    }

    public static IReadOnlyList<string> WarningsOf(Section root, Scenario scenario)
    {
        var keys = new IdleKeys(root, scenario);
        keys.CheckPolicy();
        keys.CheckTiming();
        keys.CheckGenerator();
        keys.CheckMask();
        keys.CheckFormula();
        keys.CheckEvents();
        return keys.warnings;
    }

    private void CheckPolicy()
    {
        Section regulator = root.Inner("regulator");
        RegulatorSettings settings = scenario.Regulator;
        Field? policy = regulator["policy"];
        string under = $"under the policy {Wording.Key(settings.Policy)}";
        if (settings.Policy != PolicyKind.Integral)
            Note(regulator["gain"], $"{under}. It is for regulator.policy: integral", policy);
        if (settings.Policy is not (PolicyKind.SelfTuning or PolicyKind.Designed))
            Note(regulator["step"], $"{under}. It is for regulator.policy: self_tuning", policy);
        if (settings.Policy != PolicyKind.Designed && settings.Adapt)
            Note(regulator["adapt"], $"{under}. It is for regulator.policy: designed", policy);
        if (settings is { Policy: PolicyKind.Designed, Adapt: true, Every: > 1 })
            Note(regulator["adapt"], "under regulator.every, since a model is tested on consecutive rounds", regulator["every"]);
        if (settings.Policy == PolicyKind.Constant)
        {
            Note(regulator.Inner("design")["decay"], $"{under}, which uses no gains", policy);
            Note(regulator.Inner("design")["objective"], $"{under}, which uses no gains", policy);
        }
        if (settings.Probes)
            return;
        IEnumerable<Field> ofProbe = Leaves(regulator["probe"]);
        if (settings is { Policy: PolicyKind.SelfTuning, Step: null } && HasOpenSide(settings))
            ofProbe = ofProbe.Where(key => key.Key != "regulator.probe.range");
        foreach (Field? key in ofProbe.Concat(Leaves(regulator["design"])).Append(regulator["knows"]))
            Note(key, $"{under}, which neither probes nor designs", policy);
    }

    // The self-tuning law then takes its step from the probe's range.
    private static bool HasOpenSide(RegulatorSettings settings) => settings.Goals.Prepend(settings.FirstGoal)
        .Any(goal => goal.Budget is not { } budget || !budget.Min.Concat(budget.Max).All(double.IsFinite));

    private void CheckTiming()
    {
        Section timing = root.Inner("timing");
        if (scenario.Timing.Burst is null)
            Note(timing["burst"], "without timing.loss", timing["loss"]);
        if (scenario.Timing.Noise.AllEqual(0))
            Note(timing["noise_kind"], "without timing.noise", timing["noise"]);
        if (scenario.Timing.Mode == TimingMode.Free)
            return;
        foreach (Field clock in Leaves(timing["clocks"]))
            Note(clock, "while play goes in rounds. It is for timing.mode: free", timing["mode"]);
        if (Leaves(root["timing"]).All(key => key.Key is "timing.during" or "timing.mode"))
            Note(timing["during"], "without a delay, loss, noise or another key of timing", cause: null);
    }

    private void CheckGenerator()
    {
        Section network = root.Inner("game").Inner("network");
        if (network.OneOf(ScenarioKeys.NetworkSources) != "generate" || network["generate"] is not { } kind)
            return;
        string why = $"on the graph {kind.Text()}";
        if (kind.Is("grid") || kind.Is("star") || kind.Is("complete"))
            Note(network["degree"], why, kind);
        if (!kind.Is("grid"))
            Note(network["columns"], $"{why}. It is for grid", kind);
        if (!kind.Is("small-world"))
            Note(network["rewire"], $"{why}. It is for small-world", kind);
    }

    private void CheckMask()
    {
        Section privacy = root.Inner("privacy");
        if (scenario is { Mask: null, Secret: SecretSource.Random })
            Note(privacy["secret"], "without privacy.mask", privacy["mask"]);
    }

    private void CheckFormula()
    {
        if (scenario.Game.Response is not Formula formula)
            return;
        Section game = root.Inner("game");
        Field response = game["response"]!;
        // The scaling to a spectral radius divides by q.
        bool scalesByQ = game["spectral_radius"] is not null && formula.Uses("w");
        foreach (string name in Shocks.PayoffParameters.Where(name => !formula.Uses(name)))
        {
            if (name != "q" || !scalesByQ)
                Note(game[name], Unused(name), response);
            if (scenario.Mask is not null)
                Note(root.Inner("privacy").Inner("mask")[name], Unused(name), response);
        }
        if (!formula.Uses("d"))
            Note(game["drift"], Unused("d"), response);
        if (!formula.Uses("w"))
            Note(game["spectral_radius"], Unused("w"), response);
        if (!formula.Uses("u") && IsNews(response))
            warnings.Add($"{response.Origin}: {response.Key} does not use u, so the interventions have no effect.");
    }

    // Events may number thousands, so each cause is told once.
    private void CheckEvents()
    {
        HashSet<string> told = [];
        Field? events = root["events"];
        for (int index = 0; index < events?.Count(); index++)
        {
            foreach (Idle idle in IdleIn(new Section(events.Item(index), ScenarioKeys.Event)))
            {
                if (IsNews(idle.Key) && told.Add(idle.Why))
                    warnings.Add($"{idle.Key.Origin}: {idle.Key.Key} has no effect {idle.Why}.");
            }
        }
    }

    private IEnumerable<Idle> IdleIn(Section entry)
    {
        var formula = scenario.Game.Response as Formula;
        if (entry["links"] is { } links && formula?.Uses("s") == false)
            yield return new(links, Unused("s"));
        foreach (ShockKind kind in Enum.GetValues<ShockKind>())
        {
            foreach (Field change in Leaves(entry[Wording.Key(kind)]))
            {
                string name = change.Key[(change.Key.LastIndexOf('.') + 1)..];
                if (formula?.Uses(name) == false)
                    yield return new(change, Unused(name));
                else if (scenario.Game.HasPayoffs && !Shocks.PayoffParameters.Contains(name))
                    yield return new(change, Unused(name));
                else if (change.IsNumber(out double amount) && ChangesNothing(kind, amount))
                    yield return new(change, $"because it leaves {name} as it is");
            }
        }
    }

    private static bool ChangesNothing(ShockKind kind, double amount) =>
        (kind == ShockKind.Add && amount == 0) || (kind == ShockKind.Scale && amount == 1);

    private static string Unused(string name) => $"because game.response does not use {name}";

    private static IEnumerable<Field> Leaves(Field? section) =>
        from entry in (section?.Node as Mapping)?.Entries ?? []
        where entry.Value is not Scalar { Text: null }
        select new Field($"{section!.Key}.{entry.Key}", entry.Origin, entry.Value);

    private bool IsNews(Field key) => !isSaved || key.Origin.IsOverride;

    /// <summary>
    /// An override of the <paramref name="cause"/> may switch off keys of the file, as a sweep over policies does, and
    /// needs no warning. An overridden key is named without its value, so that a sweep warns once for all its values.
    /// </summary>
    private void Note(Field? key, string why, Field? cause)
    {
        if (key is null || !IsNews(key))
            return;
        if (key.Origin.IsOverride)
            warnings.Add($"{key.Key} has no effect {why}.");
        else if (cause is not { Origin.IsOverride: true })
            warnings.Add($"{key.Origin}: {key.Key} has no effect {why}.");
    }

    private sealed record Idle(Field Key, string Why);
}
