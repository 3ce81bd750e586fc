using AgentsSim.Regulator.Phases;

namespace AgentsSim.Hosting;

/// <summary>The experimenter's knowledge of how the game changed, as its agents play it: with their masks.</summary>
internal sealed class GameHistory(Scenario scenario) : IGameHistory
{
    private readonly byte[]? maskSecret = scenario.MaskSecret;

    // Worked out once, since every segment asks about all rounds before it.
    private List<(int Round, string? Reshaped)> Effects => field ??= [.. FindEffects()];

    private DeclaredLinks Declared => field ??= new(
        scenario.Game.Network, knowsWeights: scenario.Regulator.Design.Network?.Weights is not null, scenario.Events.Links);

    public string? AgentOffDeclaredNetwork(int round) => Declared.DepartingAgent(round);

    public GameChange Between(int earlier, int later)
    {
        List<(int Round, string? Reshaped)> effects = Effects.FindAll(each => each.Round > earlier && each.Round <= later);
        if (effects.Find(each => each.Reshaped is not null) is (var round, { } what))
            return new($"{what} changed in round {round}", null, []);
        return effects is [.., var last]
            ? new(null, last.Round, [.. At(later).D.Zip(At(earlier).D, (now, then) => now - then)])
            : new(null, null, []);
    }

    public double[] InterventionsHolding(double[] target, int round) => At(round).InterventionsHolding(target);

    private Game At(int round) =>
        scenario.Events.At(round, scenario.Game,
            scenario.Mask is { } mask ? agent => Masking.For(mask, maskSecret, agent) : null);

    // The rounds whose events changed anything. Those that reshaped nothing moved d alone.
    private IEnumerable<(int Round, string? Reshaped)> FindEffects()
    {
        Game? before = null;
        foreach (int round in scenario.Events.Rounds())
        {
            before ??= At(round - 1);
            Game after = At(round);
            if (Reshaped(before, after, round) is var what && (what is not null || !after.D.SequenceEqual(before.D)))
                yield return (round, what);
            before = after;
        }
    }

    private string? Reshaped(Game before, Game after, int round)
    {
        bool Differs(LinkChange link) =>
            before.Network.WeightOf(link.From, link.To) != after.Network.WeightOf(link.From, link.To);
        return !after.Q.SequenceEqual(before.Q) ? "q"
            : !after.W.SequenceEqual(before.W) ? "w"
            : scenario.Events.Links.Any(link => link.Round == round && Differs(link)) ? "a link"
            : scenario.Events.Shocks.Where(shock => shock.Round == round).Select(shock => shock.Parameter)
                .Except(Shocks.PayoffParameters).FirstOrDefault();
    }
}
