using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Conversing;

/// <summary>What <c>regulate</c> was asked. Values for each agent may wait for the first line, which counts them.</summary>
internal sealed record RegulateArguments(string Out, RegulatorSettings Settings)
{
    public AgentValues? Target { get; init; }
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
        new[] { Target, Budget?.Min, Budget?.Max, Bounds?.Min, Bounds?.Max }.OfType<AgentValues>();

    public RegulatorBrief BriefFor(int agents, IReadOnlyList<string>? named, Action<string> warn)
    {
        named = NamesFor(named);
        IReadOnlyList<string> names = named ?? new NumberedNames(agents);
        double[]? target = Target?.For(AgentQuantity.Target, names, new(), warn);
        DesignOptions options = Settings.Design with
        {
            Budget = Budget?.For(names, new(), warn) is var (min, max) ? new(min, max) : null,
            Bounds = Bounds?.For(names, new(), warn) is var (low, high) ? new(low, high) : null,
        };
        return new(named, Source is null ? ForProbe(target!, options) : ForSaved(Source, target, options));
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
    private RegulatorSettings ForProbe(double[] target, DesignOptions options)
    {
        Designer.RequireFeasibleSize(target.Length, options);
        for (int agent = 0; agent < target.Length; agent++)
        {
            string? fault =
                !(Math.Abs(target[agent]) <= Request.Largest) ? "--target is not a finite number"
                : options.Budget is { } budget && !(budget.Min[agent] < budget.Max[agent]) ? "The budget leaves no room"
                : options.Bounds is { } bounds && !(bounds.Min[agent] < target[agent] && target[agent] < bounds.Max[agent])
                    ? "--target is not strictly inside --bounds"
                : null;
            if (fault is not null)
                throw new InputException($"{fault} for agent number {agent + 1}. Check it.");
        }
        return Settings with { Target = target, Design = options };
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
        if (what is null)
            return Settings with { Target = design.Target, Design = source.Brief.Settings.Design };
        throw new InputException(
            $"--{what} is not what the design in {source.Folder.Root} was made for. Leave the flag out to steer by the " +
            "design's own, or make a new design.");
    }
}
