using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator;

/// <summary>All that the regulator is told before it starts to observe. The budget is in <see cref="Design"/>.</summary>
/// <remarks>An agent that is left alone has <see cref="Targets.None"/> for its target.</remarks>
public sealed record RegulatorSettings(double[] Target, ProbeSettings Probe, DesignOptions Design)
{
    public const double UsualGain = 0.1;

    public PolicyKind Policy { get; init; }

    /// <summary>A regulator that sees only totals has the policy <see cref="PolicyKind.SelfTuning"/>.</summary>
    public Visibility Sees { get; init; }

    /// <summary>Of <see cref="PolicyKind.Integral"/>.</summary>
    public double Gain { get; init; } = UsualGain;

    /// <summary>η of the self-tuning law: one number, or one for each agent or priced cap. Null for the usual step.</summary>
    public double[]? Step { get; init; }

    /// <summary>While steering, it looks and acts once in so many rounds. In between its interventions stand.</summary>
    public int Every { get; init; } = 1;

    /// <summary>What steers where method auto can certify no design for the timing.</summary>
    public FallbackKind Fallback { get; init; }

    /// <summary>Whether to probe and design again when play refutes the model.</summary>
    public bool Adapt { get; init; }

    /// <summary>Limits on totals, as they stand at the start.</summary>
    public IReadOnlyList<Cap> Caps { get; init; } = [];

    /// <summary>With it the regulator chooses its targets, and is told none. Its caps are in <see cref="Caps"/>.</summary>
    public EconomicGoal? EconomicGoal { get; init; }

    /// <summary>There are caps and nothing else to steer to. It looks at every target, so do not ask it in each round.</summary>
    public bool SteersByPrices => Caps.Count > 0 && EconomicGoal is null && !Array.Exists(Target, Targets.IsSet);

    /// <summary>The later targets, budgets and caps, by ascending round.</summary>
    public IReadOnlyList<Goal> Goals { get; init; } = [];

    /// <summary>
    /// A caller outside may add to <see cref="Goals"/> during play, though only for rounds that are still to come.
    /// </summary>
    internal bool GoalsMayBeAdded { get; init; }

    public bool Probes => Policy is PolicyKind.Designed or PolicyKind.Constant;

    /// <summary>Whether an agent may have no target. A design needs one for each, unless it chooses them.</summary>
    public bool AllowsUnsetTargets => !Probes || EconomicGoal is not null;

    public Goal FirstGoal => new(Steering.NotYet, Target, Design.Budget) { Caps = Caps };

    /// <summary>The goal in force in a round of steering.</summary>
    public Goal GoalAt(long round) => Goals.LastUpTo(round, goal => goal.Round) ?? FirstGoal;

    /// <summary>With the caps that are in force in a round of steering.</summary>
    public EconomicGoal? EconomicGoalAt(long round) => EconomicGoal is { } goal ? goal with { Caps = GoalAt(round).Caps } : null;

    /// <summary>Designs for the first target, or chooses one for the goal. <see cref="For"/> gives a later round.</summary>
    /// <exception cref="DesignException">There is no design.</exception>
    public ControllerDesign DesignFrom(
        ProbeLog log, DesignOptions options, IProgress<ProgressReport>? progress, CancellationToken cancel) =>
        EconomicGoal is null
            ? Designer.Design(log, Target, options, progress, cancel)
            : Designer.DesignForGoal(log, EconomicGoal with { Caps = Caps }, options, progress, cancel);

    public Goal? NewGoalAt(int round)
    {
        Goal? latest = Goals.LastUpTo(round, goal => goal.Round);
        return latest?.Round == round ? latest : null;
    }

    /// <summary>What the meters of the self-tuning law are told in a round of steering.</summary>
    public MeterRules MeterRulesAt(long round, double tolerance)
    {
        Goal goal = GoalAt(round);
        Budget? budget = goal.Budget;
        return new(goal.Target, tolerance, MeterSetting.StepFromProbe(Probe.Low, Probe.High))
        {
            Min = budget?.Min,
            Max = budget?.Max,
            Step = Step,
            Taxes = Design.Taxes,
        };
    }

    /// <summary>For <see cref="DesignOptions.Fallback"/> in the first probe and design. A later design has none.</summary>
    public SelfTuningSettings? FallbackFor(SteerSettings steer)
    {
        if (Policy != PolicyKind.Designed || Fallback != FallbackKind.SelfTuning || !Targets.AreAllSet(Target))
            return null;
        double withoutBudget = MeterSetting.StepFromProbe(Probe.Low, Probe.High);
        return new() { Step = Step, StepWithoutBudget = withoutBudget, Tolerance = steer.Tolerance };
    }

    /// <summary>The same goals and knowledge, for a regulator that is not ours.</summary>
    /// <exception cref="InputException">There is no target to judge that regulator by, or it is to see no action.</exception>
    public RegulatorSettings ForCaller()
    {
        if (EconomicGoal is not null)
        {
            throw new InputException(
                "regulator.goal is for our own regulator, which chooses a target from its probe. A regulator of yours is " +
                "judged by its distance from a given one, so set regulator.target in place of the goal.");
        }
        if (Sees == Visibility.Totals)
        {
            throw new InputException(
                "regulator.sees is totals, but a regulator of your own is shown every agent's action, and sets every " +
                "intervention. Set regulator.sees to actions for it, or use 'agentssim run' for ours, which sees only totals.");
        }
        if (Every > 1)
        {
            throw new InputException(
                "regulator.every is for our own regulator. One of your own is asked in every round, and skips rounds by " +
                "repeating its last interventions. Remove the key.");
        }
        return this with { Policy = PolicyKind.Caller, Probe = new(), Adapt = false };
    }

    /// <summary>The settings of a design for that goal.</summary>
    public RegulatorSettings For(Goal goal) =>
        this with { Target = goal.Target, Design = Design with { Budget = goal.Budget }, Caps = goal.Caps };
}

/// <summary>The paper's regulator, a baseline to compare it with, another program, or the law that needs no model.</summary>
public enum PolicyKind { Designed, None, Constant, Integral, Caller, SelfTuning }

/// <summary>The self-tuning law, or gains from estimates, which the files of releases without that law stand for.</summary>
public enum FallbackKind { SelfTuning, Estimates }

/// <summary>What reaches the regulator of each round: every agent's action, or only the totals that its brief lists.</summary>
public enum Visibility { Actions, Totals }

/// <summary>When steering stops.</summary>
public sealed record SteerSettings(int Rounds = 5000, double Tolerance = 1e-6)
{
    /// <summary>The largest error must stay within the tolerance for this many rounds.</summary>
    public const int SettledRounds = 10;
}

public enum RecordKind { Csv, Parquet, Summary }
