using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>game.bounds</c>: the limits of the actions, which the regulator is told too.</summary>
internal static class BoundsSection
{
    /// <summary>Null if no action is bounded.</summary>
    public static ActionLimits? Read(Field? field, IReadOnlyList<string> names, NumberSource numbers)
    {
        if (field is null || field.Is("none"))
            return null;
        Section? sides = field.IsMapping ? field.Section() : null;
        if (sides is null && !(field.IsList && field.Count() == 2))
            throw field.MustBe("[min, max], or {min: …, max: …} with per-agent values", " A side may be null.");
        var bounds = new ActionLimits(
            LimitSide.Lower.Read(sides is null ? field.Item(0) : sides["min"], names.Count, numbers),
            LimitSide.Upper.Read(sides is null ? field.Item(1) : sides["max"], names.Count, numbers));
        int wrong = Enumerable.Range(0, names.Count).FirstOrDefault(agent => bounds.Min[agent] >= bounds.Max[agent], -1);
        if (wrong >= 0)
            throw field.Error($"is {Shown(bounds, wrong)} for agent {names[wrong]}. Its min must be below its max.");
        return bounds.Min.Concat(bounds.Max).Any(double.IsFinite) ? bounds : null;
    }

    public static double[] RequireWithin(Game game, double[] target, Origin origin, string key) =>
        game.Bounds?.FirstOutside(target) is not (>= 0 and var wrong) ? target : throw new InputException(
            $"{origin}: {key} is {Wording.Number(target[wrong], 8)} for agent {game.Network.Names[wrong]}, " +
            $"outside its game.bounds, {Shown(game.Bounds, wrong)}. " +
            "No intervention can reach it: move it inside, or widen the bounds.");

    private static string Shown(ActionLimits bounds, int agent) =>
        FormattableString.Invariant($"[{bounds.Min[agent]}, {bounds.Max[agent]}]");
}
