using AgentsSim.Games.Intervals;

namespace AgentsSim.Games.Guarantees;

/// <summary>
/// Finds a range for each action that play cannot leave, whatever the timing: an agent at the top of its range does not go
/// higher, wherever its neighbors are in theirs and whichever intervention it hears, and likewise at the bottom. That covers the
/// inside of the range only if f_x ≥ 0 there, which the caller must check.
/// </summary>
/// <param name="response">Bounds the game's response.</param>
/// <param name="game">Its own bounds are not read.</param>
/// <param name="offers">The interventions that each agent may hear.</param>
/// <param name="limits">The range at which each action is cut off.</param>
internal sealed class PlayBox(ResponseBounds response, Game game, Interval[] offers, Interval[] limits)
{
    private const int MostSweeps = 1000;
    private const double LargestAction = 1e30;

    // A range grows by this share of its width more than it must, or the sweeps would only ever approach their end.
    private const double Padding = 0.004;
    private const double LeastPadding = 1e-9;

    // More than a slope of −SlopeSurvey.Overshoot can carry an action, as a share of the width.
    private const double Clearance = 2 * SlopeSurvey.Overshoot;

    /// <summary>
    /// How often the range of the aggregate is halved. A formula that names s twice, as s²/(1 + s²) does, is bounded far too
    /// loosely over a wide range.
    /// </summary>
    public int Halvings { get; init; }

    /// <summary>Widens the ranges until play cannot leave them. False if no such ranges were found.</summary>
    public bool Widen(Interval[] actions)
    {
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            bool hasGrown = false;
            for (int agent = 0; agent < actions.Length; agent++)
            {
                Interval before = actions[agent];
                if (before == limits[agent])
                    continue;
                var box = new SignalBox(before, ResponseBounds.Aggregate(game.Network, agent, actions), offers[agent]);
                actions[agent] = new(Edge(agent, box, side: -1), Edge(agent, box, side: 1));
                if (!actions[agent].IsDefined || response.BoxesLeft < 0)
                    return false;
                hasGrown |= actions[agent] != before;
            }
            if (!hasGrown)
                return true;
        }
        return false;
    }

    // The nearest action on that side, or a little more, from which the agent moves no further out. NaN if there is none.
    private double Edge(int agent, SignalBox box, int side)
    {
        double edge = side > 0 ? box.X.High : box.X.Low;
        double limit = side > 0 ? limits[agent].High : limits[agent].Low;
        double At(double distance) => Math.Clamp(edge + (side * distance), limits[agent].Low, limits[agent].High);
        double PaddingAt(double distance) => (Padding * (box.X.Width + distance)) + (LeastPadding * Math.Abs(edge));
        double ExcessAt(double distance)
        {
            double action = At(distance);
            if (action == limit)
                return 0;
            Interval move = Next(agent, box with { X = action }, Halvings) - action;
            return (side * move).High + (Clearance * (box.X.Width + distance));
        }

        double excess = ExcessAt(0);
        if (excess <= 0)
            return edge;
        double tooNear = 0;
        double far = Math.Max(excess, PaddingAt(0));
        while (far < LargestAction && (excess = ExcessAt(far)) > 0)
        {
            tooNear = far;
            far *= 2;
        }
        if (!(excess <= 0))
            return double.NaN;
        while (far - tooNear > PaddingAt(far) + double.Epsilon)
        {
            double middle = (tooNear + far) / 2;
            if (ExcessAt(middle) <= 0)
                far = middle;
            else
                tooNear = middle;
        }
        return At(far + PaddingAt(far));
    }

    private Interval Next(int agent, SignalBox box, int halvings)
    {
        if (halvings == 0 || box.S.IsPoint)
            return response.Over(game, agent, box).Value;
        double middle = box.S.Middle();
        Interval lower = Next(agent, box with { S = box.S with { High = middle } }, halvings - 1);
        return lower.Hull(Next(agent, box with { S = box.S with { Low = middle } }, halvings - 1));
    }
}
