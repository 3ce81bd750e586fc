namespace AgentsSim.Design;

/// <summary>Limits on a weighted total of the actions, such as all emissions: Min ≤ Σₙ Weights[n]·xₙ ≤ Max.</summary>
/// <param name="Name">What results and messages call the total.</param>
/// <param name="Weights">What a unit of each agent's action adds to the total.</param>
/// <param name="Min">The floor. Negative infinity is none.</param>
/// <param name="Max">The ceiling. Positive infinity is none.</param>
public sealed record Cap(
    string Name, double[] Weights, double Min = double.NegativeInfinity, double Max = double.PositiveInfinity)
{
    /// <summary>What keeps this from being a cap on so many agents; null if nothing does.</summary>
    public string? FaultFor(int agents)
    {
        if (string.IsNullOrWhiteSpace(Name))
            return "it needs a name";
        if (Weights?.Length != agents)
            return $"it needs a weight for each of the {agents} agents";
        if (!Array.TrueForAll(Weights, double.IsFinite))
            return "its weights must be finite";
        if (Array.TrueForAll(Weights, weight => weight == 0))
            return "at least one of its weights must differ from 0";
        bool leavesRoom = Min <= Max && Min < double.PositiveInfinity && Max > double.NegativeInfinity;
        return leavesRoom ? null : "its min must be at most its max";
    }
}
