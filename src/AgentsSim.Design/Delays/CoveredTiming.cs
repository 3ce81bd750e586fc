namespace AgentsSim.Design.Delays;

/// <summary>The timing of play that a certificate covers.</summary>
/// <param name="Description">The timing, in words.</param>
public sealed record CoveredTiming(string Description)
{
    internal static CoveredTiming LockStep { get; } = new("lock step: everyone revises in every round, without delay");
}
