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

/// <summary>The regulator's probe follows from the seed, so it can test any guess against its own first interventions.</summary>
public static class SeedSearch
{
    public const int DefaultSeeds = 100_000;
    public const int MostSeeds = 1_000_000_000;

    // One intervention already holds 53 bits of the key, and every agent more slows each guess.
    private const int AgentsCompared = 2;

    // No probe plays more episodes than this before it draws.
    private const int EpisodesSearched = 3;

    /// <summary>Null if the log begins with no probe that a seed could have drawn.</summary>
    public static SeedGuess? Run(ProbeLog log, RegulatorSettings told, int seeds, CancellationToken cancel)
    {
        if (seeds == 0 || !told.Probes || told.Target.Length != log.Names.Count)
            return null;
        double[] First(double[] values) => values[..Math.Min(AgentsCompared, values.Length)];
        double[] target = First(told.Target);
        DesignOptions design = told.Design with
        {
            Budget = told.Design.Budget is { } budget ? new(First(budget.Min), First(budget.Max)) : null,
        };

        List<Episode> before = [];
        foreach (Episode episode in log.Episodes.Take(EpisodesSearched).TakeWhile(each => each.Interventions.Count > 0))
        {
            Episode[] opening = [.. before, new([episode.Actions[0]], [])];
            long round = before.Sum(each => each.Actions.Count);
            double[] Issued(long seed) => Designer.PlanProbe(target, design, told.Probe, Deployment.ProbeKey(seed).Value)
                .NextInterventions(opening, round) ?? [];

            if (!Issued(0).AsSpan().SequenceEqual(Issued(1)))
                return new(seeds, Find(Issued, First(episode.Interventions[0]), seeds, cancel));
            before.Add(episode);
        }
        return null;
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

    private static long? Find(Func<long, double[]> issued, double[] logged, int seeds, CancellationToken cancel)
    {
        for (long seed = 0; seed < seeds; seed++)
        {
            cancel.ThrowIfCancellationRequested();
            if (issued(seed).AsSpan().SequenceEqual(logged))
                return seed;
        }
        return null;
    }
}
