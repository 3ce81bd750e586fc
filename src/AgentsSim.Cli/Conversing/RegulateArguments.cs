using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Conversing;

/// <summary>What <c>regulate</c> was asked. Values for each agent may wait for the first line, which counts them.</summary>
internal sealed record RegulateArguments(string Out, RegulatorSettings Settings)
{
    public AgentValues? Target { get; init; }
    public GoalArguments? Goal { get; init; }
    public AgentValues? Step { get; init; }
    public AgentLimits? Budget { get; init; }
    public AgentLimits? Bounds { get; init; }
    public DesignSource? Source { get; init; }
    public SteerSettings Steer { get; init; } = new();
    public long Seed { get; init; }
    public bool Force { get; init; }

    public int? Agents =>
        Source?.Saved.Design.Target.Length ?? Given.FirstOrDefault(each => each.Count > 1 || each.Labels is not null)?.Count;

    public IEnumerable<string> InputFiles =>
        Given.Select(values => values.File).Append(Source?.Folder.Design).OfType<string>().Select(InputFile.FileOf);

    public bool ReadsValuesFromFiles => Given.Any(values => values.File is not null);

    private IEnumerable<AgentValues> Given =>
        new[] { Target, Step, Budget?.Min, Budget?.Max, Bounds?.Min, Bounds?.Max }.OfType<AgentValues>()
            .Concat(Goal?.Values ?? []);

    public RegulatorBrief BriefFor(int agents, IReadOnlyList<string>? named, Action<string> warn)
    {
        named = NamesFor(named);
        IReadOnlyList<string> names = named ?? new NumberedNames(agents);
        AgentQuantity targets = AgentQuantity.Target with { MayBeMissing = Settings.AllowsUnsetTargets };
        double[]? target = Target?.For(targets, names, new(), warn);
        DesignOptions options = Settings.Design with
        {
            Budget = Budget?.For(names, new(), warn) is var (min, max) ? new(min, max) : null,
            Bounds = Bounds?.For(names, new(), warn) is var (low, high) ? new(low, high) : null,
        };
        if (Goal?.For(names, new(), warn) is { } goal)
        {
            Designer.RequireFeasibleGoal(agents, goal, options);
            return new(named, ForTarget(Targets.NoneFor(agents), options) with { Caps = goal.Caps });
        }
        RegulatorSettings told = Source is null ? ForTarget(target!, options) : ForSaved(Source, target, options);
        return new(named, Step is null ? told : told with { Step = StepsFor(Step, names, warn) });
    }

    private static double[] StepsFor(AgentValues given, IReadOnlyList<string> names, Action<string> warn)
    {
        double[] steps =
            given is { Labels: null, Listed: [_] } ? given.Listed : given.For(AgentQuantity.Step, names, new(), warn);
        return Array.TrueForAll(steps, step => step is > 0 and <= MeterSetting.LargestStep)
            ? steps
            : throw new InputException(
                $"--step must be above 0 and at most {MeterSetting.LargestStep:g} for every agent. Check it.");
    }

    // The first line names the agents, or else a saved design does, or else the first values that are given by name.
    private IReadOnlyList<string>? NamesFor(IReadOnlyList<string>? sent)
    {
        IReadOnlyList<string>? offered = sent ?? Given.Select(values => values.Labels).OfType<string[]>().FirstOrDefault();
        if (Source is null || offered is null)
            return offered ?? Source?.Brief.Names;

        // A design from a log without names takes any.
        IReadOnlyList<string> saved = Source.Brief.NamesOrIds();
        if (saved.SequenceEqual(new NumberedNames(saved.Count)) && offered.Count == saved.Count && offered.Except(saved).Any())
            return offered;
        if (sent is not null && !sent.SequenceEqual(saved))
            throw new InputException($"The design is for the agents {Wording.List(saved)}. Give them in that order.");
        return saved;
    }

    // What the design would refuse must not cost the market a probe first.
    private RegulatorSettings ForTarget(double[] target, DesignOptions options)
    {
        if (Settings.Probes)
            Designer.RequireFeasibleSize(target.Length, options);
        for (int agent = 0; agent < target.Length; agent++)
        {
            if (!Targets.IsSet(target[agent]) && !Settings.AllowsUnsetTargets)
            {
                throw new InputException(
                    $"--target is null for agent number {agent + 1}. Give it one, or leave it alone with --policy self_tuning.");
            }
            if (FaultOf(agent, target[agent], options) is { } fault)
                throw new InputException($"{fault} for agent number {agent + 1}. Check it.");
        }
        return Settings with { Target = target, Design = options };
    }

    private static string? FaultOf(int agent, double target, DesignOptions options)
    {
        if (Math.Abs(target) > Request.Largest)
            return "--target is not a finite number";
        if (options.Budget is { } budget && !(budget.Min[agent] < budget.Max[agent]))
            return "The budget leaves no room";
        return options.Bounds is { } bounds && (target <= bounds.Min[agent] || target >= bounds.Max[agent])
            ? "--target is not strictly inside --bounds"
            : null;
    }

    private RegulatorSettings ForSaved(DesignSource source, double[]? target, DesignOptions asked)
    {
        static bool Differs(double[]? given, double[]? saved) => given is not null && !given.AsSpan().SequenceEqual(saved);
        ControllerDesign design = source.Saved.Design;
        string? what =
            Differs(target, design.Target) ? "target"
            : Differs(asked.Budget?.Min, design.Budget?.Min) || Differs(asked.Budget?.Max, design.Budget?.Max) ? "budget"
            : Differs(asked.Bounds?.Min, design.Bounds?.Min) || Differs(asked.Bounds?.Max, design.Bounds?.Max) ? "bounds"
            : null;
        if (what is null && design.SelfTuning is { } law)
        {
            return Settings with
            {
                Target = design.Target,
                Design = source.Brief.Settings.Design,
                Policy = PolicyKind.SelfTuning,
                Step = law.Step,
                Probe = Settings.Probe with { Low = -law.StepWithoutBudget, High = law.StepWithoutBudget },
            };
        }
        if (what is null)
            return Settings with { Target = design.Target, Design = source.Brief.Settings.Design };
        throw new InputException(
            $"--{what} is not what the design in {source.Folder.Root} was made for. Leave the flag out to steer by the " +
            "design's own, or make a new design.");
    }
}
