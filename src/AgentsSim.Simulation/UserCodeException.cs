namespace AgentsSim.Simulation;

/// <summary>Your response, learner or policy ended the run. If it threw, that is the inner exception.</summary>
public sealed class UserCodeException : Exception
{
    internal UserCodeException(string message, string? agent, long round, Exception? cause) : base(message, cause) =>
        (Agent, Round) = (agent, round);

    /// <summary>The agent whose action or intervention is at fault. Null if a policy failed as a whole.</summary>
    public string? Agent { get; }

    /// <summary>The round that was to hold it, as the trajectory counts them.</summary>
    public long Round { get; }

    internal static string Threw(Exception error) => $"threw {error.GetType().Name}";

    internal static string Gave(double value) => "gave " + value.ToString(CultureInfo.InvariantCulture);
}
