namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>How long members wait for each other. All deadlines follow from <c>Wait</c>: how long one may stay away.</summary>
public sealed record Deadlines(TimeSpan Wait)
{
    public const string Variable = "AGENTSSIM_WAIT_SECONDS";
    public const int DefaultSeconds = 60;
    private const int MostSeconds = 86_400;

    /// <summary>The time between two heartbeats, ours and Akka.Cluster's.</summary>
    public static TimeSpan Pulse { get; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// A member that is silent for this long counts as lost. Far longer than a busy machine or a collector pauses.
    /// </summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(Math.Max(3, Wait.TotalSeconds / 4));

    /// <summary>For a node that still answers heartbeats but not its orders, as when its disk hangs.</summary>
    public TimeSpan Round => 10 * Wait;

    public string WaitInWords => $"{Wait.TotalSeconds:G} s";

    public string RoundInWords => $"{Round.TotalSeconds:G} s";

    /// <summary>The <c>--wait</c> that was given, or else the environment's, or else the default.</summary>
    public static Deadlines Of(string? option = null)
    {
        string? text = option ?? Environment.GetEnvironmentVariable(Variable);
        if (option is null && string.IsNullOrEmpty(text))
            return new(TimeSpan.FromSeconds(DefaultSeconds));
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds);
        return isNumber && seconds is >= 1 and <= MostSeconds
            ? new(TimeSpan.FromSeconds(seconds))
            : throw new InputException(
                $"{(option is null ? Variable : "--wait")}: '{text}' is no wait. Give seconds, from 1 to {MostSeconds}.");
    }
}
