namespace AgentsSim.Analysis.Privacy.Masks;

/// <summary>What the regulator gains by guessing the seed. It can test any guess against its own probe.</summary>
public static class SeedLeak
{
    /// <summary>As <c>voided_by</c> lists it.</summary>
    public const string Key = "seed";

    // One hash tests a seed, and a graphics card does some 10^10 a second: a day's work.
    private const long LeastUnguessable = 1_000_000_000_000_000;

    public static bool IsGuessable(long seed) => seed is > -LeastUnguessable and < LeastUnguessable;

    /// <summary>Whether the seed can be guessed, and gives away the masks or the values under them.</summary>
    public static bool Voids(Scenario scenario) =>
        IsGuessable(scenario.Seed) && (scenario.Secret == SecretSource.Seed || Drawn(scenario).Any());

    /// <summary>What the seed has to do with the guarantee, and what to do about it.</summary>
    public static string Advice(Scenario scenario)
    {
        string drawn = string.Join(" and ", Drawn(scenario));
        string masks = (scenario.Secret, IsGuessable(scenario.Seed)) switch
        {
            (SecretSource.Random, _) => "These masks come from a random secret, not from the seed, so no other run has them.",
            (_, true) => $"These masks follow from seed {scenario.Seed}, which the regulator can find by trying. " +
                "For a secret that does not come from the seed, set privacy.secret=random.",
            _ => "These masks follow from the seed, so they hold only while that is secret and was chosen at random. " +
                "For a secret that does not come from the seed, set privacy.secret=random.",
        };
        return drawn == "" ? masks : $"{masks} {DrawnWarning(drawn)}";
    }

    /// <summary>Null unless a seed that can be guessed draws the very values that the masks should hide.</summary>
    public static string? GuessableDraws(Scenario scenario) =>
        IsGuessable(scenario.Seed) && string.Join(" and ", Drawn(scenario)) is [_, ..] drawn ? DrawnWarning(drawn) : null;

    private static string DrawnWarning(string keys) =>
        $"Whoever finds the seed can draw {keys} again, masked or not: give numbers, or a random seed of 18 digits.";

    private static IEnumerable<string> Drawn(Scenario scenario) => scenario.DrawnFromSeed.Where(key => key switch
    {
        "game.q" => scenario.Mask?.Q > 0,
        "game.w" => scenario.Mask?.W > 0,
        _ => scenario.Mask?.D > 0,
    });
}
