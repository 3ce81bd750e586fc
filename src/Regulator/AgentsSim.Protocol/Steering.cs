namespace AgentsSim.Protocol;

/// <summary>Events go by the rounds of steering, which count from 0.</summary>
public static class Steering
{
    /// <summary>Stands for any time before the first of them.</summary>
    public const int NotYet = -1;

    /// <summary>The last of some ascending rounds that steering has reached, and whether any is still ahead.</summary>
    public static (int Last, bool Ahead) MarksAfter(int[] rounds, int steerRound)
    {
        int found = Array.BinarySearch(rounds, steerRound);
        int past = found >= 0 ? found + 1 : ~found;
        return (past == 0 ? NotYet : rounds[past - 1], past < rounds.Length);
    }

    /// <summary>Whether the regulator acts. A new goal does not wait, or the old interventions could break its budget.</summary>
    public static bool IsRegulatorsTurn(int steerRound, int every, bool hasNewGoal) => steerRound % every == 0 || hasNewGoal;
}
