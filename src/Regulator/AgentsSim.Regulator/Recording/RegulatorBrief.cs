using System.Text.Json.Serialization;
using AgentsSim.Regulator.Totals;

namespace AgentsSim.Regulator.Recording;

/// <summary>What the regulator was told. No names stands for the ids 1 … N.</summary>
public sealed record RegulatorBrief(IReadOnlyList<string>? Names, RegulatorSettings Settings)
{
    public static RegulatorBrief Read(RunFolder folder) => JsonFile.Read<StoredBrief>(folder.RegulatorBrief).Restore();

    public void Write(RunFolder folder) => JsonFile.Write(folder.RegulatorBrief, StoredBrief.Of(this));

    public IReadOnlyList<string> NamesOrIds() => Names ?? new NumberedNames(Settings.Target.Length);
}

/// <summary>The layout of <c>regulator/brief.json</c>. Only a brief with goals needs version 2.</summary>
[Format(2)]
public sealed record StoredBrief(IReadOnlyList<string>? Names, StoredBrief.SettingKeys Settings) : VersionedFile
{
    /// <summary>For the process that conducts the rounds, and not for the policy. Absent for a design from a log.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredPlay? Play { get; init; }

    /// <summary>Likewise. A member's file has this beside its brief.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SteerKeys? Steer { get; init; }

    public static StoredBrief Of(RegulatorBrief brief)
    {
        (double[] target, ProbeSettings probe, DesignOptions design) = brief.Settings;
        var wishes = new DesignKeys(
            design.Budget is { } budget ? new(budget.Min, budget.Max) : null, design.Decay, design.Method, design.NoiseBound,
            design.MaxDelay, design.Start, design.Timing,
            design.Bounds is { } bounds ? new(bounds.Min, bounds.Max) : null, design.Taxes)
        {
            Objective = design.Objective,
        };
        var probing = new ProbeKeys(
            probe.Rounds, probe.Low, probe.High, probe.Guard, probe.Restarts ? null : false, probe.Feedback)
        {
            Limit = probe.Limit == ProbeSettings.UsualLimit ? null : probe.Limit,
        };
        bool mayFallBack = design.Timing is not null && brief.Settings.Fallback == FallbackKind.SelfTuning;
        bool seesTotals = brief.Settings.Sees == Visibility.Totals;
        var settings = new SettingKeys(target, probing, wishes)
        {
            Policy = brief.Settings.Policy,
            Sees = brief.Settings.Sees,
            Totals = seesTotals ? ListedTotals.Sums(brief.Settings) : null,
            Notices = seesTotals ? ListedTotals.Notices : null,
            Gain = brief.Settings.Gain == RegulatorSettings.UsualGain ? null : brief.Settings.Gain,
            Step = brief.Settings.Step,
            Every = brief.Settings.Every == 1 ? null : brief.Settings.Every,
            Fallback = mayFallBack ? FallbackKind.SelfTuning : null,
            Caps = StoredCap.Of(brief.Settings.Caps),
            Goal = StoredEconomicGoal.Of(brief.Settings.EconomicGoal),
            Knows = design.Network?.Knows,
            Network = design.Network is { } told ? new(told.RowStarts, told.Sources, told.Weights) : null,
            Adapt = brief.Settings.Adapt,
            Goals = StoredGoal.Of(brief.Settings),
        };
        return new(brief.Names, settings) { FormatVersion = settings.Goals is null ? 1 : 2 };
    }

    /// <summary>As version 1 had it, with every value of every goal.</summary>
    internal static StoredBrief SpelledOut(RegulatorBrief brief)
    {
        StoredBrief stored = Of(brief);
        StoredGoal[]? goals = brief.Settings.Goals is [] ? null : [.. brief.Settings.Goals.Select(StoredGoal.SpelledOut)];
        return stored with { FormatVersion = 1, Settings = stored.Settings with { Goals = goals } };
    }

    public RegulatorBrief Restore()
    {
        (double[] target, ProbeKeys probe, DesignKeys design) = Settings;
        var options = new DesignOptions
        {
            Budget = design.Budget is { } budget ? new(budget.Min, budget.Max) : null,
            Decay = design.Decay,
            Objective = design.Objective,
            Method = design.Method,
            NoiseBound = design.NoiseBound,
            MaxDelay = design.MaxDelay,
            Start = design.Start,
            Timing = design.Timing,
            Bounds = design.Bounds is { } bounds ? new(bounds.Min, bounds.Max) : null,
            Taxes = design.Taxes,
            Network = Settings.Network is { } told ? new(told.RowStarts, told.Sources, told.Weights) : null,
        };
        var probing = new ProbeSettings(probe.Rounds, probe.Low, probe.High, probe.Guard)
        {
            Restarts = probe.Restarts ?? true,
            Feedback = probe.Feedback,
            Limit = probe.Limit ?? ProbeSettings.UsualLimit,
        };
        Cap[] caps = StoredCap.Restore(Settings.Caps, target.Length);
        return new(Names, new(target, probing, options)
        {
            Policy = Settings.Policy,
            Sees = Settings.Sees,
            Gain = Settings.Gain ?? RegulatorSettings.UsualGain,
            Step = Settings.Step,
            Every = Settings.Every ?? 1,
            Fallback = Settings.Fallback ?? FallbackKind.Estimates,
            EconomicGoal = Settings.Goal?.Restore(),
            Adapt = Settings.Adapt,
            Caps = caps,
            Goals = StoredGoal.Restore(Settings.Goals ?? [], target, options.Budget, caps),
        });
    }

    public sealed record SettingKeys(double[] Target, ProbeKeys Probe, DesignKeys Design)
    {
        public PolicyKind Policy { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public Visibility Sees { get; init; }

        /// <summary>For the reader: the sums that a regulator which sees only totals is told in each round.</summary>
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IReadOnlyList<string>? Totals { get; init; }

        /// <summary>Likewise, the questions that it is told yes or no to.</summary>
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IReadOnlyList<string>? Notices { get; init; }

        /// <summary>For the reader; it follows from <see cref="Network"/>.</summary>
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Knows { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public NetworkKeys? Network { get; init; }

        public double? Gain { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double[]? Step { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public int? Every { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IReadOnlyList<StoredCap?>? Caps { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public FallbackKind? Fallback { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public StoredEconomicGoal? Goal { get; init; }

        public bool Adapt { get; init; }

        public IReadOnlyList<StoredGoal?>? Goals { get; init; }
    }

    public sealed record SteerKeys(int Rounds = 5000, double Tolerance = 1e-6);

    public sealed record NetworkKeys(
        int[] RowStarts, int[] Sources,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? Weights = null);

    public sealed record ProbeKeys(
        int? Rounds = null, double Low = -2, double High = 2, double? Guard = null, bool? Restarts = null, bool? Feedback = null)
    {
        /// <summary>Absent for the default, so that an earlier checkpoint's fingerprint still matches.</summary>
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public int? Limit { get; init; }
    }

    public sealed record Limits(double[] Min, double[] Max);

    public sealed record DesignKeys(
        Limits? Budget = null, double? Decay = null, DesignMethod Method = default, double? NoiseBound = null, int MaxDelay = 0,
        double[]? Start = null, TimingBounds? Timing = null, Limits? Bounds = null, bool Taxes = false)
    {
        public DesignObjective Objective { get; init; }
    }
}
