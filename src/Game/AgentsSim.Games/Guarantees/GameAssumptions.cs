using AgentsSim.Common;
using AgentsSim.Games.Intervals;

namespace AgentsSim.Games.Guarantees;

/// <summary>
/// Checks what the theorem of the self-tuning law assumes of the game: see docs/self-tuning-proof.md. A reason of the kind
/// <see cref="ReasonKind.Uncheckable"/> says that the assumptions may hold, but could not be shown to.
/// </summary>
public sealed class GameAssumptions
{
    private const int MostPieces = 4000;
    private const int MostPiecesForGlance = 64;
    private const int MostHalvings = 4;

    // About what finding the box takes for one agent, if the aggregate's range is not halved.
    private const double BoxesToWiden = 1000;

    // Most games are far from the limit, and the coarse survey settles them.
    private static readonly double[] Tolerances = [0.2, 0.002];

    private readonly SteeredGame steered;
    private readonly Game game;
    private readonly ResponseBounds response;
    private readonly Interval[] bounds;

    private GameAssumptions(SteeredGame steered, ResponseBounds response)
    {
        this.steered = steered;
        this.response = response;
        game = steered.Game;
        bounds = game.Bounds is { } limits ? RangesOf(limits) : [.. Enumerable.Repeat(Interval.Whole, game.Agents)];
    }

    private int PiecesEach => (int)Math.Clamp(response.BoxesLeft / 2 / game.Agents / SlopeSurvey.BoxesPerPiece, 1, MostPieces);

    // For a try that leaves most of the work to those that may follow.
    private int PiecesForGlance => Math.Max(1, Math.Min(PiecesEach / 2, MostPiecesForGlance));

    /// <summary>Null if the actions converge to the target under every timing that the theorem covers. Pure.</summary>
    public static Reason? Against(SteeredGame steered)
    {
        if (AgentAtBound(steered) is int agent and >= 0)
            return Reasons.TargetOnBound(steered.Game.Network.Names[agent]);
        return ResponseBounds.Of(steered.Game.Response) is { } response
            ? new GameAssumptions(steered, response).Check()
            : Reasons.ResponseIsCode;
    }

    /// <summary>Null if play follows the interventions, in a game whose response is affine. It needs no target.</summary>
    internal static Reason? AgainstFollowing(Game game, ResponseBounds response)
    {
        // Affine slopes are the same in every box.
        var limits = new ActionLimits([.. game.Q.Select(_ => -1.0)], [.. game.Q.Select(_ => 1.0)]);
        var check = new GameAssumptions(new(game, Target: [], limits), response);
        return check.AgainstSlopes(check.bounds, RangesOf(limits), pieces: 1, Tolerances[0]);
    }

    private static int AgentAtBound(SteeredGame steered) => steered.Game.Bounds is not { } bounds
        ? -1
        : Enumerable.Range(0, steered.Target.Length)
            .FirstOrDefault(n => steered.Target[n] <= bounds.Min[n] || steered.Target[n] >= bounds.Max[n], -1);

    private static Interval[] RangesOf(ActionLimits limits) =>
        [.. limits.Min.Zip(limits.Max, (low, high) => new Interval(low, high))];

    private Reason? Check()
    {
        // Slopes that suit all actions within the bounds need no knowledge of where play has been.
        Interval[] limits = RangesOf(steered.Limits);
        Interval[] actions = bounds;
        Reason? against = AgainstSlopes(bounds, limits, game.Response.IsAffine ? 1 : PiecesForGlance, Tolerances[0]);
        if (against is not null && !game.Response.IsAffine)
            against = AgainstReachablePlay(limits, out actions);
        return against ?? BudgetCheck.Against(steered, response, actions);
    }

    private Reason? AgainstReachablePlay(Interval[] limits, out Interval[] actions)
    {
        Interval[] least = [.. game.Start.Zip(steered.Target, (start, target) =>
            ((Interval)start).Hull(double.IsNaN(target) ? start : target))];
        actions = bounds;

        // Every box holds the start and the target, so what fails between them fails in all.
        if (AgainstSlopes(least, limits, PiecesForGlance, Tolerances[0]) is { Kind: not ReasonKind.Uncheckable } certain)
            return certain;
        if (steered.Past is not { } past)
            return AgainstSlopes(bounds, limits) is null ? null : Reasons.PlayNotBounded;
        actions = least;
        Interval[] offers = RangesOf(past.Offers);
        if (Widen(actions, offers, past.EarlierGames))
            return AgainstSlopes(actions, offers);
        return response.BoxesLeft > 0 ? Reasons.PlayNotBounded : Reasons.TooLargeToCheck;
    }

    // Whether play keeps to the last ranges is checked with the last game's slopes.
    private bool Widen(Interval[] actions, Interval[] offers, IEnumerable<Game> earlierGames)
    {
        int halvings = (int)Math.Clamp(Math.Log2(Math.Max(1, response.BoxesLeft / game.Agents / BoxesToWiden)), 0, MostHalvings);
        bool WidenFor(Game played) => new PlayBox(response, played, offers, bounds) { Halvings = halvings }.Widen(actions);
        bool KeepsOrder(Game played)
        {
            var survey = new SlopeSurvey(response, played, PiecesEach, Tolerances[0]);
            return response.BoxesLeft > 0
                && Enumerable.Range(0, game.Agents).All(n => survey.Of(n, BoxOf(played, n, actions, offers)).KeepsOrder);
        }
        return earlierGames.All(earlier => WidenFor(earlier) && KeepsOrder(earlier)) && WidenFor(game);
    }

    private Reason? AgainstSlopes(Interval[] actions, Interval[] offers)
    {
        Reason? against = AgainstSlopes(actions, offers, PiecesEach, Tolerances[0]);
        bool mayRefine = against?.Kind == ReasonKind.Uncheckable && PiecesEach > 1;
        return mayRefine ? AgainstSlopes(actions, offers, PiecesEach, Tolerances[1]) : against;
    }

    private Reason? AgainstSlopes(Interval[] actions, Interval[] offers, int pieces, double tolerance)
    {
        var survey = new SlopeSurvey(response, game, pieces, tolerance);
        double[] gains = new double[game.Agents];
        double[] leastGains = new double[game.Agents];
        for (int agent = 0; agent < game.Agents; agent++)
        {
            AgentSlopes slopes = survey.Of(agent, BoxOf(game, agent, actions, offers));
            if (slopes.Fault != SlopeFault.None)
                return FaultOf(agent, slopes);
            if (!double.IsFinite(slopes.Gain))
                return Reasons.SlopesNotBounded(game.Network.Names[agent]);
            gains[agent] = slopes.Gain;
            leastGains[agent] = slopes.LeastGain;
        }

        var coupling = new WeakCoupling(game.Network, gains);
        if (coupling.IsProved())
            return null;
        if (game.Response.IsAffine)
            return coupling.Excessive is { } radius ? Reasons.StrongCoupling(radius) : Reasons.CouplingNotBounded;
        return new WeakCoupling(game.Network, leastGains).Excessive is { } seen
            ? Reasons.SteepResponse(seen)
            : Reasons.CouplingNotBounded;
    }

    private static SignalBox BoxOf(Game played, int agent, Interval[] actions, Interval[] offers) =>
        new(actions[agent], ResponseBounds.Aggregate(played.Network, agent, actions), offers[agent]);

    private Reason FaultOf(int agent, AgentSlopes slopes)
    {
        string Near(Interval range) => Wording.Number(range.Middle());
        string name = game.Network.Names[agent];
        string where = game.Response.IsAffine
            ? ""
            : $" near x = {Near(slopes.Where.X)}, s = {Near(slopes.Where.S)} and u = {Near(slopes.Where.U)}";
        return slopes.Fault switch
        {
            SlopeFault.Overshoots => Reasons.ResponseOvershoots(name, where),
            SlopeFault.DoesNotSettle => Reasons.ResponseDoesNotSettle(name, where),
            _ => Reasons.ResponseDoesNotRise(name, where),
        };
    }
}
