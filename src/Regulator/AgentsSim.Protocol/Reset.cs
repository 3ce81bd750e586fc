namespace AgentsSim.Protocol;

/// <summary>
/// How an episode of a served run draws its timing and noise: by the caller's last <c>Seed</c>, or else the scenario's, and by
/// the number of resets <c>Since</c> that was given.
/// </summary>
public sealed record Reset(long? Seed, long Since)
{
    public static Reset First { get; } = new(null, 0);

    public RandomKey Key(string purpose, RandomKey ofScenario)
    {
        RandomKey seeded = Seed is { } seed ? RandomKey.FromSeed(seed, purpose) : ofScenario;
        return Since == 0 ? seeded : seeded.Derive(FormattableString.Invariant($"reset {Since}"));
    }
}
