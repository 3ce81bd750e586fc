using AgentsSim.Common;
using AgentsSim.Games.Intervals;

namespace AgentsSim.Games.Guarantees;

/// <summary>Whether the meters' limits hold u*, in a game whose slopes were shown to suit the theorem in a box.</summary>
internal static class BudgetCheck
{
    // A target that is missed by a smaller share of its size may be met but for rounding.
    private const double Rounding = 1e-9;

    /// <summary>As f rises with u, they do if the lowest moves no agent up from its target, and the highest none down.</summary>
    public static Reason? Against(SteeredGame steered, ResponseBounds response, Interval[] box)
    {
        Game game = steered.Game;
        if (RestAtTarget(steered, response, box) is not { } rest)
            return Reasons.BudgetNotChecked;
        Reason? doubt = null;
        for (int agent = 0; agent < game.Agents; agent++)
        {
            double target = steered.Target[agent];
            if (double.IsNaN(target))
                continue;
            Interval aggregate = ResponseBounds.Aggregate(game.Network, agent, rest);
            Interval MoveUnder(double u) => response.Over(game, agent, new(target, aggregate, u)).Value - target;
            Interval lowest = MoveUnder(steered.Limits.Min[agent]);
            Interval highest = MoveUnder(steered.Limits.Max[agent]);
            double margin = Rounding * Math.Abs(target);
            if (lowest.Low > margin)
                return Reasons.TargetBeyondBudget(game.Network.Names[agent], "below", steered.Limits.Min[agent]);
            if (highest.High < -margin)
                return Reasons.TargetBeyondBudget(game.Network.Names[agent], "above", steered.Limits.Max[agent]);
            if (!(lowest.High <= 0 && highest.Low >= 0))
                doubt = Reasons.BudgetNotChecked;
        }
        return doubt;
    }

    // Those who are left alone come to rest in any ranges that they cannot leave while the others stand at their targets.
    private static Interval[]? RestAtTarget(SteeredGame steered, ResponseBounds response, Interval[] box)
    {
        Interval[] pinned = [.. steered.Target.Select((target, agent) => double.IsNaN(target) ? box[agent] : target)];
        if (!Array.Exists(steered.Target, double.IsNaN))
            return pinned;
        var limits = new ActionLimits([.. pinned.Select(range => range.Low)], [.. pinned.Select(range => range.High)]);
        double[] start = [.. steered.Game.Start.Select((action, agent) => limits.Clip(agent, action))];
        double[] guess = Equilibria.Nash(steered.Game with { Bounds = limits, Start = start }) ?? start;
        Interval[] rest = [.. guess.Select((action, agent) => (Interval)limits.Clip(agent, action))];
        return new PlayBox(response, steered.Game, offers: new Interval[rest.Length], pinned).Widen(rest) ? rest : null;
    }
}
