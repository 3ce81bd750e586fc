namespace AgentsSim.Regulator.Recording;

/// <summary>How a phase is spelled in a trajectory.</summary>
internal static class PhaseLabels
{
    public static string Label(this Phase phase) => phase == Phase.Probe ? "probe" : "steer";

    public static Phase Parse(ReadOnlySpan<char> label) => label switch
    {
        "probe" => Phase.Probe,
        "steer" => Phase.Steer,
        _ => throw new FormatException(),
    };
}
