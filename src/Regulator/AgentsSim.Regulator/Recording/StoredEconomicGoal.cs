using System.Text.Json.Serialization;

namespace AgentsSim.Regulator.Recording;

/// <summary>An economic goal as the brief holds it. Its caps are the brief's.</summary>
public sealed record StoredEconomicGoal(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Aim? Maximize = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Aim? Minimize = null,
    double? Spend = null, double? Effort = null)
{
    internal static StoredEconomicGoal? Of(EconomicGoal? goal) => goal switch
    {
        null => null,
        { Minimize: true } => new(Maximize: null, goal.Aim, goal.Spend, goal.Effort),
        _ => new(goal.Aim, Minimize: null, goal.Spend, goal.Effort),
    };

    internal EconomicGoal Restore() => Maximize is null == Minimize is null
        ? throw new InputException("The goal in the regulator's brief needs either maximize or minimize. Restore the file.")
        : new((Maximize ?? Minimize)!.Value) { Minimize = Minimize is not null, Spend = Spend, Effort = Effort };
}
