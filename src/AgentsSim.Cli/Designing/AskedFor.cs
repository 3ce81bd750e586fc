using System.Text.Json;
using AgentsSim.Design;
using AgentsSim.Regulator;

namespace AgentsSim.Cli.Designing;

/// <summary>Holds a design against its brief: a sound certificate for another question is no answer to this one.</summary>
internal static class AskedFor
{
    /// <summary>Null if the design answers what was asked.</summary>
    public static string? Departure(ControllerDesign design, RegulatorSettings asked) =>
        DepartureOfTarget(design, asked) ?? InWords(OtherGains(design, asked.Design).FirstOrDefault());

    /// <summary>The same for the target alone, and for all that the choice of one depends on.</summary>
    public static string? DepartureOfTarget(ControllerDesign design, RegulatorSettings asked) =>
        InWords(OtherAim(design, asked) ?? OtherLimits(design, asked.Design).FirstOrDefault());

    private static string? InWords(string? what) =>
        what is null ? null : $"The design's {what} is not the one that was asked for in regulator/brief.json.";

    private static string? OtherAim(ControllerDesign design, RegulatorSettings asked)
    {
        if (asked.EconomicGoal is not { } wanted)
            return Same(design.Target, asked.Target) ? null : "target";
        static bool AreAlike(Cap one, Cap other) =>
            one with { Weights = other.Weights } == other && Same(one.Weights, other.Weights);
        bool isSame = design.Goal?.Goal is { } stated && stated with { Caps = wanted.Caps } == wanted
            && stated.Caps.Count == asked.Caps.Count && stated.Caps.Zip(asked.Caps, AreAlike).All(alike => alike);
        return isSame ? null : "goal";
    }

    private static IEnumerable<string> OtherLimits(ControllerDesign design, DesignOptions asked)
    {
        if (!Same(design.Budget?.Min, asked.Budget?.Min) || !Same(design.Budget?.Max, asked.Budget?.Max))
            yield return "budget";
        if (!Same(design.Bounds?.Min, asked.Bounds?.Min) || !Same(design.Bounds?.Max, asked.Bounds?.Max))
            yield return "range of actions";
        if (design.Taxes != asked.Taxes)
            yield return "sign of the interventions";
    }

    private static IEnumerable<string> OtherGains(ControllerDesign design, DesignOptions asked)
    {
        if (asked is { Method: not DesignMethod.Auto, MaxDelay: 0 } && design.Method != asked.Method)
            yield return "method";
        if (design.Network?.IsSameAs(asked.Network) == false)
            yield return "network";
        if (design.NoiseBound != asked.NoiseBound)
            yield return "noise bound";
        if (design.Decay > asked.Decay && design.Method != DesignMethod.Diagonal)
            yield return "decay";
        if (!HasAskedDelay(design, asked))
            yield return "max_delay";
        if (design.TimingBounds is { } bounds && asked.Timing is { } told && Json(bounds) != Json(told))
            yield return "timing";
        if (asked.Start is not null && !Same(design.Start, asked.Start))
            yield return "start";
    }

    private static bool HasAskedDelay(ControllerDesign design, DesignOptions asked)
    {
        if (design.MaxDelay == asked.MaxDelay)
            return true;

        // Under a noise bound, a log that shows no delay gets the paper's design.
        if (design.MaxDelay == 0)
            return asked.NoiseBound > 0 && design.Method != DesignMethod.Diagonal;

        // Method auto takes the longest delay from the timing that it was told.
        return asked is { MaxDelay: 0, Method: DesignMethod.Auto, Timing: { } told }
            && design.MaxDelay == new[] { 1, told.NeighborDelay, told.InterventionDelay, told.ObservationDelay }.Max();
    }

    private static bool Same(double[]? a, double[]? b) => a.AsSpan().SequenceEqual(b);

    private static string Json(TimingBounds timing) => JsonSerializer.Serialize(timing);
}
