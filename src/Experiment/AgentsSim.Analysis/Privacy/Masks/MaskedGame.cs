namespace AgentsSim.Analysis.Privacy.Masks;

public static class MaskedGame
{
    /// <summary>
    /// The game as its agents play it under <c>run</c>, where the masks follow from the seed; null without a mask. In a
    /// split deployment only the nodes know it.
    /// </summary>
    public static Game? Of(Scenario scenario)
    {
        if (scenario.Mask is not { } mask)
            return null;
        (Game truth, byte[] secret) = (scenario.Game, Masking.SecretFromSeed(scenario.Seed));
        Game played = truth with { Q = new double[truth.Agents], W = new double[truth.Agents], D = new double[truth.Agents] };
        for (int agent = 0; agent < truth.Agents; agent++)
            (played.Q[agent], played.W[agent], played.D[agent]) =
                Masking.Apply(truth.PayoffOf(agent), Masking.For(mask, secret, agent));
        return played;
    }
}
