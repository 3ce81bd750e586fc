using AgentsSim.Common;
using AgentsSim.Core.Numerics;
using AgentsSim.Games.Intervals;

namespace AgentsSim.Games.Guarantees;

/// <summary>A cap after the last event, with the highest price that each of its limits may get.</summary>
public sealed record PricedCap(string Name, double[] Weights, double Min, double Max, double HighestTax, double HighestSubsidy);

/// <summary>Checks what the theorem assumes of a game that is steered by prices: see docs/caps.md. Pure.</summary>
public static class PriceAssumptions
{
    // A price that is nearer to its limit than this share of it may lie on either side.
    private const double Rounding = 1e-9;

    /// <summary>Null if the totals come to meet their caps under every timing that the theorem covers.</summary>
    /// <param name="game">As the agents play it after the last event.</param>
    /// <param name="all">The caps. One whose limits have all been lifted has no price, and is left out.</param>
    public static Reason? Against(Game game, IEnumerable<PricedCap> all)
    {
        if (game.Bounds is not null)
            return Reasons.PricesUnderBounds;
        if (ResponseBounds.Of(game.Response) is not { } response)
            return Reasons.ResponseIsCode;
        if (!game.Response.IsAffine)
            return Reasons.PricesNeedLinearGame;
        if (GameAssumptions.AgainstFollowing(game, response) is { } doesNotFollow)
            return doesNotFollow;

        PricedCap[] caps = [.. all.Where(cap => double.IsFinite(cap.Min) || double.IsFinite(cap.Max))];
        if (caps is [])
            return null;
        if (TotalsAtRest.Of(AtRest(game, response), [.. caps.Select(cap => cap.Weights)]) is not { } totals)
            return Reasons.TotalsNotSolved;
        double least = Spectrum.Least(totals.SymmetricPart());
        if (least < -totals.Error)
            return caps is [var only] ? Reasons.PriceRaisesTotal(only.Name) : Reasons.PricesRaiseTotals;
        return least > totals.Error ? AgainstLimits(caps, totals) : Reasons.TotalsNotDefinite;
    }

    // The game of best responses that comes to rest where an affine response f does, under every constant u.
    private static Game AtRest(Game game, ResponseBounds response)
    {
        if (game.HasPayoffs)
            return game;
        var linear = new Game(game.Network, [.. game.Q], [.. game.W], [.. game.D], game.Start);
        var unit = new Interval(-1, 1);
        for (int agent = 0; agent < game.Agents; agent++)
        {
            Enclosure slopes = response.Over(game, agent, new(unit, unit, unit));
            double perUnit = slopes.U.Middle();
            linear.Q[agent] = (1 - slopes.X.Middle()) / perUnit;
            linear.W[agent] = slopes.S.Middle() / perUnit;
            linear.D[agent] = response.Over(game, agent, new(0, 0, 0)).Value.Middle() / perUnit;
        }
        return linear;
    }

    // Only one set of prices meets all caps. If it lies within the limits, it is also where the limited prices go.
    private static Reason? AgainstLimits(PricedCap[] caps, TotalsAtRest totals)
    {
        if (totals.ClearingPrices([.. caps.Select(cap => cap.Min)], [.. caps.Select(cap => cap.Max)]) is not { } prices)
            return Reasons.PriceLimitsNotChecked;
        Reason? doubt = null;
        foreach ((PricedCap cap, double price) in caps.Zip(prices))
        {
            double highest = price > 0 ? cap.HighestTax : cap.HighestSubsidy;
            if (Math.Abs(price) > (1 + Rounding) * highest)
                return Reasons.PriceBeyondLimit(cap.Name, Math.Abs(price), highest);
            if (Math.Abs(price) > (1 - Rounding) * highest)
                doubt = Reasons.PriceLimitsNotChecked;
        }
        return doubt;
    }
}
