using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary>A whole document, checked and turned into a <see cref="Scenario"/>.</summary>
internal static class RootSection
{
    private const long DefaultSeed = 1;

    private static readonly Bounds Difference = new(0, 1e12);

    public static Scenario Read(Node document, ScenarioFiles files, Func<string[], SuppliedResponse>? supply, bool isSavedSweep)
    {
        RequireKnownVersion(document);
        Section root = new Field("", document.Origin, document).Section();
        long seed = root["seed"]?.Long() ?? DefaultSeed;
        var context = new LoadContext(seed, files)
        {
            Supply = supply,
            IsSavedSweep = isSavedSweep,
            IsResolved = root["resolved"] is not null,
        };

        // What is quick to check goes first, so that a slip is not reported only after a large network was built.
        Section regulator = root.Inner("regulator"), timing = root.Inner("timing"), resolved = root.Inner("resolved");
        ProbeSettings probe = RegulatorSection.Probe(regulator.Inner("probe"));
        DesignOptions design = RegulatorSection.Design(regulator.Inner("design"));
        SteerSettings steer = Steer(root.Inner("steer"));
        MaskSettings? mask = Mask(root.Inner("privacy")["mask"]);
        SecretSource secret = root.Inner("privacy")["secret"]?.Choice<SecretSource>() ?? SecretSource.Seed;
        RecordKind record = root["record"]?.Choice<RecordKind>() ?? RecordKind.Csv;
        HostingKind hosting = Hosting(root["hosting"], timing);

        Field players = root["game"] ?? throw root.Missing("game", "'agentssim init' writes an example.");
        var gameSection = new GameSection(players.Section(), context);
        Game game = gameSection.Read();
        RegulatorSettings brief = new RegulatorSection(regulator, game, gameSection.Table, context).Read(probe, design);
        var events = new EventsSection(root["events"], game, steer, context);
        var timingSection = new TimingSection(timing, game.Agents, context.Numbers);
        string[] drawnEarlier = resolved["drawn_from_seed"]?.Texts() ?? [];
        var scenario = new Scenario(seed, game, brief with { Goals = events.Goals(brief) })
        {
            Events = events.Private,
            Steer = steer,
            Timing = timingSection.Read() with
            {
                Drift = timingSection.DriftOf(players.Section()["drift"]),
                Outages = events.Outages,
                Every = brief.Every,
            },
            FixesMaxDelay = regulator.Inner("design")["max_delay"] is not null,
            Mask = mask,
            Secret = secret,
            RandomSecret = secret == SecretSource.Random ? Masking.RandomSecret() : null,
            DrawnFromSeed = mask is null ? [] : Parameters([.. context.Numbers.Drawn, .. drawnEarlier]),
            Record = record,
            Hosting = hosting,
            Name = root["name"]?.Text().Trim(),
            Description = root["description"]?.Text().Trim(),
            FromTrueParameters = [.. context.FromTrueParameters.Union(resolved["from_true_parameters"]?.Texts() ?? [])],
        };
        TotalsRules.Require(scenario.Regulator, game.Network.Names, regulator);
        TargetRules.Require(scenario.Regulator, game.Network.Names, regulator, root["events"]);
        scenario = ProbeRules.Apply(scenario, regulator.Inner("probe"));
        string[] earlier = resolved["warnings"]?.Texts() ?? [];
        context.Warnings.AddRange(IdleKeys.WarningsOf(root, scenario));
        context.Warnings.AddRange(TotalsRules.WarningsOf(scenario.Regulator, game.Network.Names));
        context.Warnings.AddRange(TotalsRules.WarningsOf(scenario.Regulator, scenario.Timing));
        context.Warnings.RemoveAll(earlier.Contains);
        return scenario.WithTimingTold() with { Warnings = [.. earlier, .. context.Warnings, .. scenario.MaskWarnings()] };
    }

    // Before the keys are checked: those of a later version would only be reported as unknown.
    private static void RequireKnownVersion(Node document)
    {
        foreach (Entry entry in (document as Mapping)?.Entries ?? [])
        {
            var field = new Field(entry.Key, entry.Origin, entry.Value);
            if (entry.Key is "version" or "format_version"
                && field.Integer(1, int.MaxValue) is > Scenario.FormatVersion and int version)
            {
                throw field.Error(
                    $"is {version}, but this release reads version {Scenario.FormatVersion}. Update AgentsSim.");
            }
        }
    }

    private static HostingKind Hosting(Field? field, Section timing)
    {
        if (field is null)
            return HostingKind.Auto;
        HostingKind hosting = field.Choice<HostingKind>();
        if (hosting == HostingKind.Packed && timing["mode"]?.Choice<TimingMode>() == TimingMode.Free)
            throw field.Error($"cannot be packed. {HostingChoice.FreeModeNeedsActors}");
        return hosting;
    }

    private static SteerSettings Steer(Section steer)
    {
        var defaults = new SteerSettings();
        return new(
            steer["rounds"]?.Integer(1, Scenario.MaxRounds) ?? defaults.Rounds,
            steer["tolerance"]?.Number(Bounds.Positive) ?? defaults.Tolerance);
    }

    // The private parameters that these keys set.
    private static string[] Parameters(string[] keys) => [.. keys.Select(key => key switch
    {
        "game.q" or "game.cournot.a" or "game.cournot.ell" => "game.q",
        "game.w" or "game.cournot.beta" => "game.w",
        "game.d" or "game.cournot.alpha" or "game.cournot.b" => "game.d",
        _ => null,
    }).OfType<string>().Distinct()];

    private static MaskSettings? Mask(Field? field)
    {
        if (field is null || field.Is("none"))
            return null;
        Section section = field.Section();
        double Hidden(string key) => section[key]?.Number(Difference) ?? 0;
        var mask =
            new MaskSettings(section.Required("epsilon", "1").Number(Scenario.Epsilons), Hidden("d"), Hidden("w"), Hidden("q"));
        return mask.MaskedParameters > 0
            ? mask
            : throw field.Error("masks nothing. Give d, w or q the difference to hide, such as {epsilon: 1, d: 1}.");
    }
}
