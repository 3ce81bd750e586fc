using System.Text.RegularExpressions;

namespace AgentsSim.Regulator;

/// <summary>
/// The regulator's advice names a scenario's keys. Under <c>regulate</c> there is no scenario, so a key becomes its flag, and
/// advice about a key that has none is replaced or left out. Pure.
/// </summary>
internal static partial class FlagWording
{
    private const string InEpisodes = "If the market can be restarted, log it in short episodes, give that log to " +
        "'agentssim design', and steer with --design.";

    // Longer wordings stand before those that they begin with.
    private static readonly KeyValuePair<string, string>[] Flags =
    [
        new("regulator.probe.rounds", "--probe-rounds"),
        new("regulator.probe.range", "--probe-range"),
        new("regulator.probe.limit", "--probe-limit"),
        new("regulator.adapt: true", "--adapt"),
        new("regulator.adapt", "--adapt"),
        new("--max-delay, or regulator.design.max_delay", "--max-delay"),
        new("regulator.design.max_delay", "--max-delay"),
        new("regulator.design.noise_bound", "--noise-bound"),
        new("regulator.step", "--step"),
        new("steer.tolerance", "--tolerance"),
        new(" (regulator.probe.guard)", ""),
    ];

    public static RunSummary Of(RunSummary run) => run with
    {
        Reason = Of(run.Reason),
        WhyNotCertified = Of(run.WhyNotCertified),
        Segments = [.. run.Segments.Select(segment => segment with { WhyNotCertified = Of(segment.WhyNotCertified) })],
        LaterProbes = [.. run.LaterProbes.Select(probe => probe with { Reason = Of(probe.Reason) })],
        Warnings = [.. run.Warnings.Select(warning => Of(warning)!)],
    };

    public static string? Of(string? message)
    {
        if (message is null || !Key().IsMatch(message))
            return message;
        foreach (KeyValuePair<string, string> flag in Flags)
            message = message.Replace(flag.Key, flag.Value, StringComparison.Ordinal);

        // The first sentence says what happened, and stays whatever it names.
        string[] sentences = SentenceEnd().Split(message);
        return string.Join(' ', sentences.Skip(1).Select(Usable).OfType<string>().Prepend(sentences[0]));
    }

    private static string? Usable(string advice)
    {
        if (!advice.Contains("regulator.probe.restarts", StringComparison.Ordinal))
            return Key().IsMatch(advice) ? null : advice;
        return advice.Contains("widen the budget", StringComparison.Ordinal) ? $"Widen the budget. {InEpisodes}" : InEpisodes;
    }

    [GeneratedRegex(@"\b(regulator|steer|game|timing)\.[a-z]")]
    private static partial Regex Key();

    [GeneratedRegex(@"(?<=\.) (?=[A-Z])")]
    private static partial Regex SentenceEnd();
}
