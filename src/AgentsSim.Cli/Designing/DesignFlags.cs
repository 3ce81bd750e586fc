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
    private readonly Option<string> target =
        Flag("--target", "LIST|FILE", "The action that each agent should end at.", required: true);
    private readonly Option<string> output =
        Flag("--out", "DIR", "The folder for the design and a copy of its data.", required: true);
    private readonly Option<string> budget =
        Flag("--budget", "MIN,MAX", "The limits of every intervention, as in --budget=-8,8.");
    private readonly Option<string> budgetMin = Flag("--budget-min", "LIST|FILE", "A lower limit for each agent.");
    private readonly Option<string> budgetMax = Flag("--budget-max", "LIST|FILE", "An upper limit for each agent.");
    private readonly Option<string> start =
        Flag("--start", "LIST|FILE", "The actions that steering starts from. Default: the log's first.");
    private readonly Option<string> decay =
        Flag("--decay", "L", "The rate to certify, in (0, 1]. Default: 0.9, or slower to cover the start.");
    private readonly Option<string> method = Flag("--method", "M", "auto (the default), structured, sdp or diagonal.");
    private readonly Option<string> noiseBound =
        Flag("--noise-bound", "E", "Certify every game whose responses are within E of the log's.");
    private readonly Option<string> maxDelay = Flag("--max-delay", "D", "Allow for delays of up to D rounds in the log.");
    private readonly Option<string> exportSdpa =
        Flag("--export-sdpa", "FILE", "Also write the fitted game's LMIs, for other SDP solvers.");
    private readonly Option<bool> force = new("--force") { Description = "Replace earlier results." };

    public DesignFlags(Command command)
    {
        log = new(command);
        Option[] all =
            [target, output, budget, budgetMin, budgetMax, start, decay, method, noiseBound, maxDelay, exportSdpa, force];
        foreach (Option option in all)
            command.Options.Add(option);
    }

    public DesignArguments Read(ParseResult parsed)
    {
        AgentValues? Values(Option<string> flag) => parsed.GetValue(flag) is { } text ? AgentValues.Parse(flag.Name, text) : null;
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
        };
        (AgentValues? min, AgentValues? max) = (Values(budgetMin), Values(budgetMax));
        if (parsed.GetValue(budget) is { } limits)
        {
            if ((min ?? max) is not null)
                throw new InputException("--budget is for all agents alike. Give either that, or --budget-min and --budget-max.");
            (min, max) = AgentValues.Numbers(limits) is [double low, double high] && low < high
                ? (new AgentValues(budget.Name, [low], null), new AgentValues(budget.Name, [high], null))
                : throw new InputException(
                    $"--budget '{limits}' is not a lower limit and then a higher one. Write it as --budget=-8,8.");
        }
        LogSource source = log.Source(parsed) ?? throw new InputException(
            "Name the log with --data, or with --actions and --interventions. See 'agentssim design --help'.");
        return new(source, Values(target)!, parsed.GetRequiredValue(output), options)
        {
            BudgetMin = min,
            BudgetMax = max,
            Start = Values(start),
            ExportSdpa = parsed.GetValue(exportSdpa),
            Force = parsed.GetValue(force),
        };
    }

    private static bool IsCount(double value) => value is >= 0 and <= int.MaxValue && double.IsInteger(value);

    private static DesignMethod Method(string name) =>
        Enum.GetNames<DesignMethod>().Contains(name, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<DesignMethod>(name, ignoreCase: true)
            : throw new InputException($"--method '{name}' is not a method. Use auto, structured, sdp or diagonal.");
}
