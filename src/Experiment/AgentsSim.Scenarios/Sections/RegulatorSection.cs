using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Networks;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>regulator</c>. A target that depends on the game is worked out here; the regulator gets only the vector.</summary>
internal sealed class RegulatorSection(Section section, Game game, AgentTable? table, LoadContext context)
{
    private static readonly Bounds Steps = new(0, MeterSetting.LargestStep, AboveMin: true);

    public RegulatorSettings Read(ProbeSettings probe, DesignOptions design)
    {
        Cap[] caps = CapsSection.Read(section["caps"], game.Agents, context.Numbers);
        bool hasOnlyCaps = caps.Length > 0 && section["target"] is null && table?.Target is null;
        EconomicGoal? goal = GoalSection.Read(section, game);
        if (goal is not null)
            context.NoteOverride(section["goal"], table?.Target);
        double[] target = hasOnlyCaps || goal is not null ? Targets.NoneFor(game.Agents) : Target();
        var told = new RegulatorSettings(target, probe, design with
        {
            Budget = Budget(),
            Bounds = game.Bounds is { } bounds ? new(bounds.Min, bounds.Max) : null,
            Network = DeclaredNetwork.Of(game.Network, Knows()),
        })
        {
            Caps = caps,
            EconomicGoal = goal,
            Sees = section["sees"]?.Choice<Visibility>() ?? Visibility.Actions,
            Gain = section["gain"]?.Number(Bounds.Positive) ?? RegulatorSettings.UsualGain,
            Fallback = section.Inner("design")["fallback"]?.Choice<FallbackKind>() ?? UsualFallback,
            Every = section["every"]?.Integer(1, Protocol.Settings.Timing.MostEvery) ?? 1,
            Adapt = section["adapt"]?.Flag() ?? false,
        };
        PolicyKind usual = told.SteersByPrices || told.Sees == Visibility.Totals ? PolicyKind.SelfTuning : PolicyKind.Designed;
        PolicyKind policy = section["policy"]?.Choice<PolicyKind>(except: PolicyKind.Caller) ?? usual;
        return told with { Policy = policy, Step = Step(told) };
    }

    private double[]? Step(RegulatorSettings told)
    {
        if (section["step"] is not { } step)
            return null;
        return told.SteersByPrices
            ? context.Numbers.Compact(step, told.Caps.Count, Steps, noun: "cap").Values
            : context.Numbers.Compact(step, game.Agents, Steps).Values;
    }

    // A resolved scenario spells the key out, so one without it was played before there was a self-tuning law.
    private FallbackKind UsualFallback => context.IsResolved ? FallbackKind.Estimates : FallbackKind.SelfTuning;

    private Knowledge Knows() => section["knows"]?.Choice<Knowledge>() ?? Knowledge.Nothing;

    public double[] Target() => BoundsSection.RequireWithin(
        game, AnyTarget(), (section["target"] ?? section.Self).Origin, $"{section.Self.Key}.target");

    private double[] AnyTarget()
    {
        Field? target = section["target"];
        context.NoteOverride(target, table?.Target);
        if (target is null)
        {
            return table?.Target ?? throw section.Missing(
                "target", "Give a number, a list, welfare, or {nash: 0.8}. Or give regulator.goal in its place.");
        }
        if (target.Is("welfare"))
            return WelfareOptimum(target);
        if (target.Is("nash"))
            return GameSection.Nash(target, game, Scenario.TargetKey, context);
        if (target.IsMapping && new Section(target, ScenarioKeys.Target) is var form && form.OneOf(ScenarioKeys.Target) == "nash")
        {
            double[] shares = context.Numbers.Each(form["nash"]!, game.Agents, new(-1e6, 1e6));
            double[] nash = GameSection.Nash(target, game, Scenario.TargetKey, context);
            return [.. nash.Zip(shares, (action, share) => action * share)];
        }
        return target.Node is Scalar && !target.IsNumber(out _)
            ? throw target.MustBe("a number, a list in brackets, welfare, or {nash: 0.8}", target.Suggestion(["welfare", "nash"]))
            : TargetList.Read(target, game.Agents, context.Numbers);
    }

    private double[] WelfareOptimum(Field target)
    {
        if (!game.HasPayoffs)
        {
            throw target.Error(
                "is welfare, but a response of your own says what agents do, not what they gain, so there is no welfare. " +
                "Give the target as numbers or as {nash: 0.8}.");
        }
        context.FromTrueParameters.Add(Scenario.TargetKey);
        return Equilibria.WelfareOptimum(game) ?? throw target.Error(
            "is welfare, but this game's welfare has no maximum: Q − WP − PᵀW is not positive definite, so some direction " +
            "raises it without bound. Give the target as numbers or as {nash: 0.8}, or weaken w.");
    }

    public static ProbeSettings Probe(Section probe)
    {
        var settings = new ProbeSettings(probe["rounds"]?.Integer(1, Scenario.MaxRounds))
        {
            Limit = probe["limit"]?.Integer(1, Scenario.MaxRounds) ?? ProbeSettings.UsualLimit,
            Guard = probe["guard"]?.Number(Bounds.Positive),
            Restarts = probe["restarts"]?.Flag() ?? true,
            Feedback = probe["feedback"]?.Flag(),
        };
        return probe["range"]?.Interval(Bounds.Any, mayBePoint: true) is var (low, high)
            ? settings with { Low = low, High = high }
            : settings;
    }

    public static DesignOptions Design(Section design) => new()
    {
        Method = design["method"]?.Choice<DesignMethod>() ?? DesignMethod.Auto,
        Objective = design["objective"]?.Choice<DesignObjective>() ?? DesignObjective.Region,
        Decay = design["decay"]?.Number(Bounds.PositiveShare),
        MaxDelay = design["max_delay"]?.Integer(0, Delay.Limit) ?? 0,
        NoiseBound = design["noise_bound"]?.Number(Bounds.NonNegative),
    };

    public Budget? Budget()
    {
        Field? budget = section["budget"];
        if (budget is { IsMapping: false })
        {
            context.NoteOverride(budget, table?.BudgetMin ?? table?.BudgetMax);
            return budget.Is("none") || budget.Is(LimitSide.Upper.Word) ? null : SameForAll(budget);
        }
        if (budget is null && (table?.BudgetMin ?? table?.BudgetMax) is null)
            return null;

        Section limits = budget is null ? section.Inner("budget") : new(budget, ScenarioKeys.Sections["regulator.budget"]);
        double[] min = Limit(limits, "min", LimitSide.Lower, table?.BudgetMin);
        double[] max = Limit(limits, "max", LimitSide.Upper, table?.BudgetMax);
        int wrong = Enumerable.Range(0, game.Agents).FirstOrDefault(agent => min[agent] >= max[agent], -1);
        if (wrong < 0)
            return Limited(min, max);
        string interval = FormattableString.Invariant($"[{min[wrong]}, {max[wrong]}]");
        throw new InputException($"{budget?.Origin.ToString() ?? table!.Where(wrong)}: {limits.Self.Key} is {interval} " +
            $"for agent {game.Network.Names[wrong]}. Its min must be below its max.");
    }

    private static Budget? Limited(double[] min, double[] max) => min.Concat(max).Any(double.IsFinite) ? new(min, max) : null;

    private Budget? SameForAll(Field budget)
    {
        Budget? Between(double low, double high) =>
            Limited([.. Enumerable.Repeat(low, game.Agents)], [.. Enumerable.Repeat(high, game.Agents)]);
        if (budget.IsNumber(out _))
        {
            double limit = budget.Number(Bounds.Positive);
            return Between(-limit, limit);
        }
        if (!budget.IsList)
            throw budget.MustBe("[min, max], or {min: …, max: …} with a value for each agent");
        if (budget.Count() == 2)
        {
            double min = LimitSide.Lower.Limit(budget.Item(0));
            double max = LimitSide.Upper.Limit(budget.Item(1));
            if (min < max && (double.IsInfinity(min) || double.IsInfinity(max)))
                return Between(min, max);
        }
        (double Low, double High) interval = budget.Interval(Bounds.Any);
        return Between(interval.Low, interval.High);
    }

    private double[] Limit(Section limits, string key, LimitSide side, double[]? column)
    {
        context.NoteOverride(limits[key], column);
        return limits[key] is { } field
            ? side.Read(field, game.Agents, context.Numbers)
            : column ?? throw limits.Missing(key, $"A budget needs both min and max. For no limit, write {side.Word}.");
    }
}
