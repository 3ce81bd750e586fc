using System.Text.Json;
using AgentsSim.Common;
using AgentsSim.Protocol;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Conversing;

/// <summary>The protocol of <c>serve</c>. It holds the regulator's brief and nothing else, so it can tell no more.</summary>
internal sealed class LineCaller(JsonLines lines, RegulatorBrief brief, SteerSettings steer) : ICaller
{
    private const string ResetLine = """{"reset": true}""";
    private const string Example = $$"""{{ResetLine}}, with a "seed" if you like, or {"interventions": […]}""";

    private readonly RegulatorSettings settings = brief.Settings;
    private Goal told = brief.Settings.FirstGoal;
    private Reset? lastReset;
    private bool isPacked;

    private int Agents => settings.Target.Length;

    public Move Answer(Sight seen, CancellationToken cancel)
    {
        bool hasDiverged = seen.IsLast || !Array.TrueForAll(seen.Actions, action => Math.Abs(action) <= Request.Largest);
        byte[] line = Reply.Of(seen.Round == Sight.BeforePlay.Round ? Greet : json => Show(json, seen, hasDiverged));
        return lines.Ask(line, JsonLines.LongestLine(Agents), request => MoveIn(request, hasDiverged), cancel) ?? Move.Leave;
    }

    private void Greet(Utf8JsonWriter json)
    {
        json.WriteNumber("protocol", Conversation.Protocol);
        json.WriteStored("agents", brief.NamesOrIds());
        json.WriteNumbers("target", settings.Target);
        json.WriteLimits("budget", settings.Design.Budget?.Min, settings.Design.Budget?.Max);
        json.WriteLimits("bounds", settings.Design.Bounds?.Min, settings.Design.Bounds?.Max);
        json.WriteNumber("rounds", steer.Rounds);
        json.WriteNumber("tolerance", steer.Tolerance);
        if (settings.Design.Timing is { } timing)
            json.WriteStored("timing", timing);
        if (settings.Caps.Count > 0)
            json.WriteCaps(settings.Caps, withWeights: true);
        if (StoredBrief.Of(brief).Settings.Network is { } network)
            json.WriteStored("network", network);
    }

    private void Show(Utf8JsonWriter json, Sight seen, bool hasDiverged)
    {
        json.WriteNumber("round", seen.Step);
        json.WriteNumbers("actions", seen.Actions, isPacked);
        if (seen.Applied is { } applied)
            json.WriteNumbers("applied", applied, isPacked);
        if (hasDiverged)
            json.WriteBoolean("diverged", true);

        static bool Same(double[]? one, double[]? other) => one == other || one.AsSpan().SequenceEqual(other);
        Goal goal = settings.GoalAt(seen.Step);
        if (!Same(goal.Target, told.Target))
            json.WriteNumbers("target", goal.Target);
        if (!Same(goal.Budget?.Min, told.Budget?.Min) || !Same(goal.Budget?.Max, told.Budget?.Max))
            json.WriteLimits("budget", goal.Budget?.Min, goal.Budget?.Max);
        if (!goal.HasCapsOf(told))
            json.WriteCaps(goal.Caps, withWeights: false);
        told = goal;
    }

    private Move MoveIn(Request request, bool hasDiverged)
    {
        request.Allow(Example, "reset", "seed", "base64", "interventions");
        if (request["interventions"] is null)
            return new(null, ResetIn(request));
        if ((request["reset"] ?? request["seed"] ?? request["base64"]) is not null)
            throw new InputException("A line holds a reset or interventions, not both. Send them one after the other.");
        if (lastReset is null || hasDiverged)
            throw new InputException($"{(hasDiverged ? "The actions have diverged" : "Play has not begun")}. Send {ResetLine}.");
        return new(request.Numbers("interventions", Agents), null);
    }

    private Reset ResetIn(Request request)
    {
        if (request["reset"]?.ValueKind != JsonValueKind.True)
            throw new InputException($"The line asks for nothing. Send {Example}.");
        Reset reset = request["seed"] switch
        {
            null or { ValueKind: JsonValueKind.Null } =>
                lastReset is { } last ? last with { Since = last.Since + 1 } : Reset.First,
            { ValueKind: JsonValueKind.Number } seed when seed.TryGetInt64(out long number) => new(number, 0),
            _ => throw new InputException("\"seed\" must be a whole number that fits 64 bits with a sign, such as 7."),
        };
        isPacked = request["base64"]?.ValueKind switch
        {
            null or JsonValueKind.False => false,
            JsonValueKind.True => true,
            _ => throw new InputException("\"base64\" must be true or false."),
        };
        return lastReset = reset;
    }
}
