namespace AgentsSim.Regulator.Policies;

/// <summary>What the user is told of a probe's length: before it, while it goes on, and if its limit ends it. Pure.</summary>
public static class ProbeLength
{
    private const string Limit = "regulator.probe.limit";

    /// <summary>What to expect of the probe before steering. Null if there is none, or its limit refuses it.</summary>
    public static string? Forecast(RegulatorSettings settings)
    {
        if (!settings.Probes)
            return null;
        DesignOptions options = settings.Design with { Fallback = settings.FallbackFor(new()) };
        ProbeOutlook? outlook = Designer.PlanProbe(settings.Target, options, settings.Probe, seed: 0).Outlook;
        if (outlook is null || outlook.Passes(settings.Probe.Limit, played: 0))
            return null;
        return outlook.Holds == 0
            ? $"The probe is expected to take {Wording.Count(outlook.Rounds, "round")}."
            : $"The probe holds each of {outlook.Holds} interventions until play is at rest. Expect at least {outlook.Rounds} " +
              $"rounds, and many times that if play is slow to settle. {Limit} ends it after {settings.Probe.Limit}.";
    }

    internal static ProgressReport Progress(string doing, ProbeOutlook? outlook, long played) => outlook switch
    {
        null => new($"{doing}, round", Math.Max(1, played)),
        { Holds: > 0 } => new($"{doing}, hold {outlook.Hold} of {outlook.Holds}, round", Math.Max(1, played)),
        _ => new($"{doing}, round", Math.Max(1, played), Math.Max(played, outlook.Rounds)),
    };

    /// <summary>Null unless the limit ends a probe that asks for another round.</summary>
    internal static string? WhyEnded(ProbeOutlook? outlook, long played, int limit)
    {
        if (outlook is null || !outlook.Passes(limit, played))
            return null;
        string needs = $"at least {Math.Max(outlook.LeastRounds, played + 1)} rounds, and {Limit} allows {limit}";
        string place = outlook.Holds > 0 ? $", in hold {outlook.Hold} of {outlook.Holds}" : "";
        string ended = played == 0
            ? $"The probe was not begun: it needs {needs}."
            : $"The probe was ended after {Wording.Count(played, "round")}{place}: it needs {needs}.";
        if (outlook.Holds == 0)
            return $"{ended} Raise the limit, or choose the probe's length with regulator.probe.rounds.";
        return $"{ended} Under this timing it holds each of {outlook.Holds} interventions until play is at rest, which takes " +
            "long if agents seldom revise, messages are late or the game is close to unstable. Raise the limit, or probe in " +
            "lock step with timing.during: steering.";
    }
}
