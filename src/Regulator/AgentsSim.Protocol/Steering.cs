namespace AgentsSim.Protocol;

/// <summary>Events go by the rounds of steering, which count from 0.</summary>
public static class Steering
{
    /// <summary>Stands for any time before the first of them.</summary>
    public const int NotYet = -1;
}
