using System.CommandLine;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Tables;
using static AgentsSim.Cli.Designing.LogFlags;

namespace AgentsSim.Cli.Designing;

/// <summary>The flags of <c>design</c>.</summary>
internal sealed class DesignFlags
{
    private readonly LogFlags log;
    private readonly KnownNetworkFlags network;
    private readonly Option<string> target = Flag("--target", "LIST|FILE", "The action that each agent should end at.");
    private readonly GoalFlags goal = new();
    private readonly Option<string> output =
        Flag("--out", "DIR", "The folder for the design and a copy of its data.", required: true);
    private readonly LimitFlags budget = new("budget", "intervention", "-8,8");
    private readonly LimitFlags bounds = new("bounds", "action", "0,inf");
    private readonly Option<string> start =
        Flag("--start", "LIST|FILE", "The actions that steering starts from. Default: the log's first.");
    private readonly Option<string> decay =
        Flag("--decay", "L", "The rate to certify, in (0, 1]. Default: 0.9, or slower to cover the start.");
    private readonly Option<string> objective =
        Flag("--objective", "O", "region (the default), or speed: the fastest decay that still covers the start.");
    private readonly Option<string> method = Flag("--method", "M", "auto (the default), structured, sdp or diagonal.");
    private readonly Option<string> noiseBound =
        Flag("--noise-bound", "E", "Certify every linear game whose responses are within E of the log's.");
    private readonly Option<string> maxDelay = Flag("--max-delay", "D", "Allow for delays of up to D rounds in the log.");
    private readonly Option<string> exportSdpa =
        Flag("--export-sdpa", "FILE", "Also write the fitted game's LMIs, for other SDP solvers.");
    private readonly Option<bool> force = new("--force") { Description = "Replace earlier results." };

    public DesignFlags(Command command)
    {
        log = new(command);
        Option[] all =
            [target, .. goal.All, output, .. budget.All, .. bounds.All, start, decay, objective, method,
                noiseBound, maxDelay, exportSdpa, force];
        foreach (Option option in all)
            command.Options.Add(option);
        network = new(command);
    }

    public DesignArguments Read(ParseResult parsed)
    {
        double? Number(Option<string> flag, string wanted, Func<double, bool> allowed) => parsed.GetValue(flag) switch
        {
            null => null,
            var text when AgentValues.Numbers(text) is [double number] && allowed(number) => number,
            var text => throw new InputException($"{flag.Name} '{text}' is not {wanted}."),
        };

        var options = new DesignOptions
        {
            Decay = Number(decay, "a number above 0 and at most 1, such as 0.9", rate => rate is > 0 and <= 1),
            NoiseBound = Number(
                noiseBound, "a finite number of at least 0, such as 0.005", bound => bound is >= 0 and < double.PositiveInfinity),
            MaxDelay = (int)(Number(maxDelay, "a whole number of rounds, such as 2", IsCount) ?? 0),
            Method = Method(parsed.GetValue(method) ?? "auto"),
            Objective = Objective(parsed.GetValue(objective) ?? "region"),
            Taxes = log.Taxes(parsed),
        };
        GoalArguments? wanted = goal.Read(parsed, target);
        if (wanted is null && parsed.GetValue(target) is null)
            throw new InputException("Give a --target, or a --goal to choose one for. See 'agentssim design --help'.");
        LogSource source = log.Source(parsed) ?? throw new InputException(
            "Name the log with --data, or with --actions and --interventions. See 'agentssim design --help'.");
        return new(source, AgentValues.Of(parsed, target), parsed.GetRequiredValue(output), options)
        {
            Goal = wanted,
            Budget = budget.Read(parsed),
            Bounds = bounds.Read(parsed),
            Start = AgentValues.Of(parsed, start),
            Network = network.Read(parsed),
            ExportSdpa = parsed.GetValue(exportSdpa),
            Force = parsed.GetValue(force),
        };
    }

    private static bool IsCount(double value) => value is >= 0 and <= int.MaxValue && double.IsInteger(value);

    private static DesignObjective Objective(string name) =>
        Enum.GetNames<DesignObjective>().Contains(name, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<DesignObjective>(name, ignoreCase: true)
            : throw new InputException($"--objective '{name}' is not an objective. Use region or speed.");

    private static DesignMethod Method(string name) =>
        Enum.GetNames<DesignMethod>().Contains(name, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<DesignMethod>(name, ignoreCase: true)
            : throw new InputException($"--method '{name}' is not a method. Use auto, structured, sdp or diagonal.");
}
