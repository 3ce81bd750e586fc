using AgentsSim.Regulator;

namespace AgentsSim.Hosting;

/// <summary>The experimenter's knowledge of how the game changed, as its agents play it: with their masks.</summary>
internal sealed class GameHistory(Scenario scenario) : IGameHistory
{
    // The verdict goes through the segments in order, so both ends of its questions only move forward.
    private GameReplay Earlier => field ??= ReplayOf(scenario);

    private GameReplay Later => field ??= ReplayOf(scenario);

    private List<Effect> Effects => field ??= [.. FindEffects()];

    private List<Effect> Reshapings => field ??= Effects.FindAll(effect => effect.Reshaped is not null);

    private DeclaredLinks Declared => field ??= new(
        scenario.Game.Network, knowsWeights: scenario.Regulator.Design.Network?.Weights is not null, scenario.Events.Links);

    public static GameReplay ReplayOf(Scenario scenario)
    {
        byte[]? secret = scenario.MaskSecret;
        return new(scenario.Game, scenario.Events, scenario.Mask is { } mask ? agent => Masking.For(mask, secret, agent) : null);
    }

    public string? AgentOffDeclaredNetwork(int round) => Declared.DepartingAgent(round);

    public GameChange Between(int earlier, int later)
    {
        Effect? reshaping = Reshapings.ElementAtOrDefault(Reshapings.CountUpTo(earlier, effect => effect.Round));
        if (reshaping?.Round <= later)
            return new(new(reshaping.Reshaped!, reshaping.Round), LastShift: null);
        int? last = Effects.LastUpTo(later, effect => effect.Round)?.Round;
        return new(Reshaped: null, last > earlier ? last : null);
    }

    public double[] ShiftBetween(int earlier, int later) =>
        [.. Later.At(later).D.Zip(Earlier.At(earlier).D, (now, then) => now - then)];

    public double[] InterventionsHolding(double[] target, int round) => Later.At(round).InterventionsHolding(target);

    private IEnumerable<Effect> FindEffects()
    {
        if (scenario.Events.IsEmpty)
            yield break;
        ILookup<int, Shock> shocks = scenario.Events.Shocks.ToLookup(shock => shock.Round);
        ILookup<int, LinkChange> links = scenario.Events.Links.ToLookup(link => link.Round);
        GameReplay replay = ReplayOf(scenario);
        Game before = replay.At(Steering.NotYet);
        foreach (int round in scenario.Events.Rounds())
        {
            Game after = replay.At(round);
            string? reshaped = Reshaped(before, after, shocks[round], links[round]);
            if (reshaped is not null || !AreSame(after.D, before.D))
                yield return new(round, reshaped);
            before = after;
        }
    }

    private static string? Reshaped(Game before, Game after, IEnumerable<Shock> shocks, IEnumerable<LinkChange> links)
    {
        if (!AreSame(after.Q, before.Q))
            return "q";
        if (!AreSame(after.W, before.W))
            return "w";
        if (links.Any(link => before.Network.WeightOf(link.From, link.To) != after.Network.WeightOf(link.From, link.To)))
            return "a link";
        return shocks.Select(shock => shock.Parameter).Except(Shocks.PayoffParameters).FirstOrDefault();
    }

    private static bool AreSame(double[] one, double[] other) => one == other || one.SequenceEqual(other);

    /// <summary>A round whose events changed something. If they reshaped nothing, they moved d alone.</summary>
    private sealed record Effect(int Round, string? Reshaped);
}
