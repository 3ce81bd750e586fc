using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Hosting;
using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>The search for the seed among 0 … <c>Tried</c> − 1, and what the seed that was found gives away.</summary>
public sealed record SeedGuess(int Tried, long? Seed)
{
    /// <summary>Whether the masks follow from that seed; null if no mask is known of.</summary>
    public bool? Unmasks { get; init; }

    /// <summary>The estimates of q and d with the masks taken off.</summary>
    public Estimate? Unmasked { get; init; }

    /// <summary>Their largest distance from the truth.</summary>
    public Distance? Error { get; init; }
}

/// <summary>The key of the regulator's probe follows from the seed, so the regulator can test any guess at it.</summary>
public static class SeedSearch
{
    public const int DefaultSeeds = 100_000;
    public const int MostSeeds = 1_000_000_000;

    // One intervention already holds 53 bits of the key, and every agent more slows each guess.
    private const int AgentsCompared = 2;

    /// <summary>Tests the seeds against the key that the regulator was given.</summary>
    public static SeedGuess Run(RandomKey given, int seeds, CancellationToken cancel) => Find(key => key == given, seeds, cancel);

    /// <summary>
    /// For a log without that key: tests them against its first interventions, taken as those of the uniform probe. Null if the
    /// settings are not this log's, or draw nothing there.
    /// </summary>
    public static SeedGuess? Run(ProbeLog log, RegulatorSettings told, int seeds, CancellationToken cancel)
    {
        if (told.Target.Length != log.Names.Count || log.Episodes is not [{ Interventions: [var issued, ..] } first, ..])
            return null;
        static double[] Few(double[] values) => values[..Math.Min(AgentsCompared, values.Length)];
        var design = new DesignOptions
        {
            Method = DesignMethod.Structured,
            Budget = told.Design.Budget is { } budget ? new(Few(budget.Min), Few(budget.Max)) : null,
        };
        (double[] target, double[] logged, Episode[] opening) = (Few(told.Target), Few(issued), [new([first.Actions[0]], [])]);
        bool Fits(RandomKey key) =>
            Designer.PlanProbe(target, design, told.Probe, key.Value).NextInterventions(opening, 0)
                .AsSpan().SequenceEqual(logged);

        // A range of one value fits every key, and the probes of method diagonal open with no draw.
        return told.Probe.Low == told.Probe.High || told.Design.Method == DesignMethod.Diagonal
            ? null
            : Find(Fits, seeds, cancel);
    }

    /// <summary>
    /// Takes off the masks that the seed would give. The mask's settings count as public. For the run's own scenario it is known
    /// whether those were the masks; for any other, they were if they explain the estimates far better than the truth does.
    /// </summary>
    public static SeedGuess Unmask(SeedGuess guess, Estimate estimate, Scenario scenario, bool isOwn)
    {
        if (guess.Seed is not { } seed || scenario.Mask is not { } mask)
            return guess;
        double Gap(Game game) => Scoring.Largest(estimate, game) is var gap ? gap.Q + (gap.D ?? 0) + (gap.Coupling ?? 0) : 0;
        bool unmasks = isOwn
            ? scenario.Secret == SecretSource.Seed && scenario.Seed == seed
            : Gap(MaskedGame.Of(scenario with { Seed = seed, Secret = SecretSource.Seed })!) < 0.1 * Gap(scenario.Game);
        if (!unmasks)
            return guess with { Unmasks = false };

        byte[] secret = Masking.SecretFromSeed(seed);
        Payoff[] bare = [.. estimate.Q.Select((q, agent) =>
            Masking.Remove(new(q, 0, estimate.D?[agent] ?? 0), Masking.For(mask, secret, agent)))];
        var unmasked = new Estimate(
            [.. bare.Select(each => each.Q)], estimate.D is null ? null : [.. bare.Select(each => each.D)], null, null);
        return guess with { Unmasks = true, Unmasked = unmasked, Error = Scoring.Largest(unmasked, scenario.Game) };
    }

    private static SeedGuess Find(Func<RandomKey, bool> fits, int seeds, CancellationToken cancel)
    {
        for (long seed = 0; seed < seeds; seed++)
        {
            cancel.ThrowIfCancellationRequested();
            if (fits(Deployment.ProbeKey(seed)))
                return new(seeds, seed);
        }
        return new(seeds, null);
    }
}
