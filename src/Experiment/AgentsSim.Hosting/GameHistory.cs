using AgentsSim.Regulator.Phases;

namespace AgentsSim.Hosting;

/// <summary>The experimenter's knowledge of how the game changed, as its agents play it: with their masks.</summary>
internal sealed class GameHistory(Scenario scenario) : IGameHistory
{
    private readonly byte[]? maskSecret = scenario.MaskSecret;

    public GameChange Between(int earlier, int later)
    {
        var change = new GameChange(null, null, []);
        int[] rounds = Array.FindAll(scenario.Events.Rounds(), round => round > earlier && round <= later);
        if (rounds.Length == 0)
            return change;
        Game first = At(earlier), before = first;
        foreach (int round in rounds)
        {
            Game after = At(round);
            if (Reshaped(before, after, round) is { } what)
                return change with { Reshaped = $"{what} changed in round {round}" };
            if (!after.D.SequenceEqual(before.D))
                change = new(null, round, [.. after.D.Zip(first.D, (now, then) => now - then)]);
            before = after;
        }
        return change;
    }

    public double[] InterventionsHolding(double[] target, int round) => At(round).InterventionsHolding(target);

    private Game At(int round) =>
        scenario.Events.At(round, scenario.Game,
            scenario.Mask is { } mask ? agent => Masking.For(mask, maskSecret, agent) : null);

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
