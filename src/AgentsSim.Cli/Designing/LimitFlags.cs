using System.CommandLine;
using AgentsSim.Common;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Designing;

/// <summary>A lower and an upper limit for each agent. A side that was not given has none.</summary>
internal sealed record AgentLimits(string Name, AgentValues? Min, AgentValues? Max)
{
    public (double[] Min, double[] Max) For(IReadOnlyList<string> names, TableOptions tables, Action<string> warn)
    {
        double[] Side(AgentValues? given, AgentQuantity side, double none) =>
            given?.For(side, names, tables, warn) ?? [.. Enumerable.Repeat(none, names.Count)];
        return (
            Side(Min, AgentQuantity.Lower(Name), double.NegativeInfinity),
            Side(Max, AgentQuantity.Upper(Name), double.PositiveInfinity));
    }
}

/// <summary>--NAME=MIN,MAX for all agents alike, or --NAME-min and --NAME-max for each.</summary>
internal sealed class LimitFlags(string name, string limited, string example)
{
    private readonly Option<string> both =
        LogFlags.Flag($"--{name}", "MIN,MAX", $"The limits of every {limited}, as in --{name}={example}.");
    private readonly Option<string> min = LogFlags.Flag($"--{name}-min", "LIST|FILE", $"Each agent's lowest {limited}.");
    private readonly Option<string> max = LogFlags.Flag($"--{name}-max", "LIST|FILE", $"Each agent's highest {limited}.");

    public Option[] All => [both, min, max];

    public AgentLimits? Read(ParseResult parsed)
    {
        (AgentValues? lows, AgentValues? highs) = (AgentValues.Of(parsed, min), AgentValues.Of(parsed, max));
        if (parsed.GetValue(both) is not { } limits)
            return (lows ?? highs) is null ? null : new(name, lows, highs);
        if ((lows ?? highs) is not null)
            throw new InputException($"{both.Name} is for all agents alike. Give either that, or {min.Name} and {max.Name}.");
        return AgentValues.Numbers(limits) is [double low, double high] && low < high
            ? new(name, new(both.Name, [low], null), new(both.Name, [high], null))
            : throw new InputException(
                $"{both.Name} '{limits}' is not a lower limit and then a higher one. Write it as {both.Name}={example}.");
    }
}
