namespace AgentsSim.Protocol;

/// <summary>Events go by the rounds of steering, which count from 0.</summary>
public static class Steering
{
    /// <summary>Stands for any time before the first of them.</summary>
    public const int NotYet = -1;

    /// <summary>Whether the regulator acts. A new goal does not wait, or the old interventions could break its budget.</summary>
    public static bool IsRegulatorsTurn(int steerRound, int every, bool hasNewGoal) => steerRound % every == 0 || hasNewGoal;
}
