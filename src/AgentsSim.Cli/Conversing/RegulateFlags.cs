using System.CommandLine;
using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Scenarios;
using static AgentsSim.Cli.Designing.LogFlags;

namespace AgentsSim.Cli.Conversing;

/// <summary>The flags of <c>regulate</c>.</summary>
internal sealed class RegulateFlags
{
    private readonly Option<string> target = Flag("--target", "LIST|FILE", "The action that each agent should end at.");
    private readonly GoalFlags goal = new();
    private readonly Option<string> output = Flag("--out", "DIR", "The folder for the log, the design and the report.", true);
    private readonly LimitFlags budget = new("budget", "intervention", "-8,8");
    private readonly LimitFlags bounds = new("bounds", "action", "0,inf");
    private readonly Option<string> policy =
        Flag("--policy", "NAME", "designed, which probes first and is the default; or self_tuning, which steers at once.");
    private readonly Option<string> step =
        Flag("--step", "LIST|FILE", "The step of self_tuning. Default: an eighth of the budget's width, or else 2.");
    private readonly Option<string> design = Flag("--design", "DIR", "Steer at once, by the design in this folder.");
    private readonly Option<string> range = Flag("--probe-range", "MIN,MAX", "The width of the probe's draws. Default: -2,2.");
    private readonly Option<int?> rounds =
        new Option<int?>("--probe-rounds") { Description = "The length of the probe. Default: one that fits.", HelpName = "K" }
            .Ranging(1, Scenario.MaxRounds);
    private readonly Option<int?> limit = new Option<int?>("--probe-limit")
    {
        Description = $"The most rounds of a probe that decides its own length. Default: {ProbeSettings.UsualLimit}.",
        HelpName = "K",
    }.Ranging(1, Scenario.MaxRounds);
    private readonly Option<string> decay = Flag("--decay", "L", "The rate to certify, in (0, 1]. Default: 0.9, or slower.");
    private readonly Option<string> noiseBound =
        Flag("--noise-bound", "E", "Certify every linear game whose responses are within E of the log's.");
    private readonly Option<int?> maxDelay =
        new Option<int?>("--max-delay") { Description = "Allow for delays of up to D rounds.", HelpName = "D" }
            .Ranging(0, Delay.Limit);
    private readonly Option<bool> taxes = new("--taxes") { Description = "A positive intervention is a tax." };
    private readonly Option<string> tolerance = Flag("--tolerance", "E", "The error that counts as settled. Default: 1e-6.");
    private readonly Option<long?> seed =
        new("--seed") { Description = "Decides the probe's draws. Default: 1.", HelpName = "S" };
    private readonly Option<bool> adapt = new("--adapt") { Description = "Probe and design again when the market changes." };
    private readonly Option<bool> force = new("--force") { Description = "Replace earlier results." };

    public RegulateFlags(Command command)
    {
        Option[] all =
        [
            target, .. goal.All, output, .. budget.All, .. bounds.All, policy, step, design, range, rounds, limit, decay,
            noiseBound, maxDelay, taxes, tolerance, seed, adapt, force,
        ];
        foreach (Option option in all)
            command.Options.Add(option);
    }

    public RegulateArguments Read(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        double? Positive(Option<string> flag, double most) => parsed.GetValue(flag) switch
        {
            null => null,
            var text when AgentValues.Numbers(text) is [> 0 and double number] && number <= most => number,
            var text => throw new InputException($"{flag.Name} '{text}' is not a number above 0 and at most {most:g}."),
        };

        string? saved = parsed.GetValue(design);
        GoalArguments? wanted = goal.Read(parsed, target);
        if (saved is null && wanted is null && parsed.GetValue(target) is null)
            throw new InputException("Give a --target, or a saved --design, or a --goal. See 'agentssim regulate --help'.");
        PolicyKind kind = Policy(parsed);
        if (wanted is not null && (saved is not null || kind != PolicyKind.Designed))
            throw new InputException("--goal chooses the target from a new probe. Leave out --design and --policy, or the goal.");
        RequireNoneIdle(parsed, kind);
        var options = new DesignOptions
        {
            Decay = Positive(decay, 1),
            NoiseBound = Positive(noiseBound, Request.Largest),
            MaxDelay = parsed.GetValue(maxDelay) ?? 0,
            Taxes = parsed.GetValue(taxes),
        };
        var steer = new SteerSettings();
        var settings = new RegulatorSettings([], Probe(parsed), options)
        {
            Policy = kind,
            EconomicGoal = wanted?.Goal,
            Adapt = parsed.GetValue(adapt),
        };
        return new(parsed.GetRequiredValue(output), settings)
        {
            Target = parsed.GetValue(target) is { } targets ? AgentValues.Parse(target.Name, targets, allowsNull: true) : null,
            Goal = wanted,
            Step = AgentValues.Of(parsed, step),
            Budget = budget.Read(parsed),
            Bounds = bounds.Read(parsed),
            Steer = steer with { Tolerance = Positive(tolerance, Request.Largest) ?? steer.Tolerance },
            Seed = parsed.GetValue(seed) ?? 1,
            Force = parsed.GetValue(force),
            Source = saved is null ? null : DesignSource.Open(new(saved), terminal, cancel),
        };
    }

    private PolicyKind Policy(ParseResult parsed) => parsed.GetValue(policy)?.Replace('-', '_').ToLowerInvariant() switch
    {
        null or "designed" => PolicyKind.Designed,
        "self_tuning" => PolicyKind.SelfTuning,
        _ => throw new InputException(
            $"{policy.Name} {Wording.Quote(parsed.GetValue(policy))} is not known here. Give designed or self_tuning."),
    };

    private void RequireNoneIdle(ParseResult parsed, PolicyKind kind)
    {
        Option? FirstGiven(params Option[] flags) => Array.Find(flags, flag => parsed.GetResult(flag) is { Implicit: false });
        if (parsed.GetValue(design) is not null && FirstGiven(decay, noiseBound, maxDelay, taxes) is { } shaping)
            throw new InputException($"{shaping.Name} shapes a new design. Leave it out, or leave out --design.");
        if (kind == PolicyKind.SelfTuning && FirstGiven(design, rounds, limit, decay, noiseBound, maxDelay, adapt) is { } idle)
            throw new InputException($"{idle.Name} is for a probe or a design, and self_tuning has neither. Leave it out.");
        if (kind != PolicyKind.SelfTuning && FirstGiven(step) is not null)
            throw new InputException($"{step.Name} is for the self-tuning law. Add --policy self_tuning, or leave it out.");
    }

    private ProbeSettings Probe(ParseResult parsed)
    {
        var probe = new ProbeSettings(parsed.GetValue(rounds))
        {
            Restarts = false,
            Limit = parsed.GetValue(limit) ?? ProbeSettings.UsualLimit,
        };
        return parsed.GetValue(range) switch
        {
            null => probe,
            var text when AgentValues.Numbers(text) is [> -Request.Largest and double low, < Request.Largest and double high]
                && low < high => probe with { Low = low, High = high },
            var text => throw new InputException(
                $"{range.Name} '{text}' is not a lower limit and then a higher one. Write it as {range.Name}=-2,2."),
        };
    }
}
