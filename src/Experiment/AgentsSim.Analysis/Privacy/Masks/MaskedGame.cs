namespace AgentsSim.Analysis.Privacy.Masks;

public static class MaskedGame
{
    /// <summary>
    /// The game as its agents play it under <c>run</c>; null without a mask, or if its secret is lost. In a split deployment
    /// only the nodes know it.
    /// </summary>
    public static Game? Of(Scenario scenario)
    {
        if (scenario is not { Mask: { } mask, MaskSecret: { } secret })
            return null;
        Game truth = scenario.Game;
        Game played = truth with { Q = new double[truth.Agents], W = new double[truth.Agents], D = new double[truth.Agents] };
        for (int agent = 0; agent < truth.Agents; agent++)
            (played.Q[agent], played.W[agent], played.D[agent]) =
                Masking.Apply(truth.PayoffOf(agent), Masking.For(mask, secret, agent));
        return played;
    }
}
