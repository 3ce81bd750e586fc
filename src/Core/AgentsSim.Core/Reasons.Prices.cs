namespace AgentsSim.Core;

// Why a run that prices steer is not guaranteed.
public static partial class Reasons
{
    private const string DefiniteNeeded =
        "The theorem needs prices that lower their totals: a positive definite symmetric part of A(Q − WP)⁻¹Aᵀ.";

    private const string AsNearAsPrices = "What is guaranteed is less: the totals settle where each cap is either met, or " +
        "broken with its price at its limit.";

    public static Reason PricesUnderBounds { get; } = new(
        ReasonKind.OutsideAssumptions, "For prices the theorem needs actions without bounds, and this game has game.bounds.");

    public static Reason PricesNeedLinearGame { get; } = new(
        ReasonKind.UnsuitedResponse,
        "For prices the theorem needs a linear game, and game.response is not linear in s, u and x.");

    public static Reason PriceRaisesTotal(string cap) => new(
        ReasonKind.UnsuitedCaps,
        $"{DefiniteNeeded} In this game a tax on {Wording.Quote(cap)} raises that total, " +
        "through the agents' answers to each other.");

    public static Reason PricesRaiseTotals { get; } = new(
        ReasonKind.UnsuitedCaps,
        $"{DefiniteNeeded} In this game it has a negative eigenvalue, so some mix of prices moves the totals the wrong way.");

    public static Reason TotalsNotDefinite { get; } = new(
        ReasonKind.UnsuitedCaps,
        $"{DefiniteNeeded} Here it is singular, as far as rounding shows. That is so if the weights of one cap are a " +
        "combination of the others', as with a quota for each region and a cap on all of them.");

    public static Reason PriceBeyondLimit(string cap, double needed, double limit) => new(
        ReasonKind.BudgetTooSmall,
        $"To meet all caps, {Wording.Quote(cap)} would need the price {Wording.Number(needed, 4)}, and its limit is " +
        $"{Wording.Number(limit, 4)}. {AsNearAsPrices}");

    public static Reason PriceLimitsNotChecked { get; } = new(
        ReasonKind.Uncheckable,
        $"It could not be shown that the prices which meet all caps lie within their limits. {AsNearAsPrices}");

    public static Reason TotalsNotSolved { get; } =
        new(ReasonKind.Uncheckable, $"{DefiniteNeeded} That may hold here, but the equations for it could not be solved.");
}
