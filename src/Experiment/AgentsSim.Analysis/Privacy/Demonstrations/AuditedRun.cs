using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Protocol;

namespace AgentsSim.Analysis.Privacy.Demonstrations;

/// <summary>A run of the demonstration. It has no audit if its actions allowed no estimate.</summary>
internal sealed record AuditedRun(Scenario Scenario, RunSummary Summary, BoundaryRecord Boundary)
{
    public AuditRecord? Audit { get; private init; }

    private string? WhyNoAudit { get; init; }

    private SeedGuess? Guess { get; init; }

    public static AuditedRun Of(RunFolder run, Scenario scenario, RunSummary summary, bool triesSeeds, CancellationToken cancel)
    {
        var played = new AuditedRun(scenario, summary, JsonFile.Read<BoundaryRecord>(run.Boundary));
        RandomKey? key = triesSeeds ? GivenKey.In(run) : null;
        SeedGuess? guess = key is null ? null : SeedSearch.Run(key.Value, SeedSearch.DefaultSeeds, cancel);
        try
        {
            AuditRecord audit = AuditOf(run, scenario, cancel);
            if (guess is not null && audit.Estimate is { } estimate)
                guess = SeedSearch.Unmask(guess, estimate, scenario, isOwn: true);
            return played with { Audit = audit with { SeedSearch = guess }, Guess = guess };
        }
        catch (DesignException why)
        {
            return played with { WhyNoAudit = why.Message, Guess = guess };
        }
    }

    public Trial AsTrial() => new(Scenario.Seed, Summary.Status, Summary.Certified, MeanRegret(), Audit?.MeanError, Audit?.Links);

    public Way AsWay(WayKind kind)
    {
        int rounds = Summary.ProbeRounds + Summary.SteerRounds;
        long received = Boundary.Messages.Sum(messages => messages.Values);
        var learned = new Learned(Audit?.MeanError, Audit?.Links, received, Audit?.Totals?.OnTarget.Actions ?? 0)
        {
            SeedSearch = Guess,
            WhyNoAudit = WhyNoAudit,
        };
        double regret = MeanRegret();
        long bytes = (received * sizeof(double)) + BytesOfShares();
        var cost = new Cost(rounds, Summary.TotalError + Summary.ProbeError, double.IsNaN(regret) ? null : regret, bytes);
        return new(kind, Demonstration.FolderOf(kind), learned, cost)
        {
            Status = Summary.Status,
            Epsilon = Scenario.Mask?.Epsilon,
        };
    }

    private static AuditRecord AuditOf(RunFolder run, Scenario scenario, CancellationToken cancel) => TotalsView.IsOf(run)
        ? TotalsScoring.Score(TotalsView.OfFolder(run, cancel), scenario.Game, run)
        : Scoring.Score(RegulatorView.OfFolder(run, null, _ => { }, cancel), scenario.Game, MaskedGame.Of(scenario), cancel);

    // An agent without a mask plays its true best response.
    private double MeanRegret() => PrivacyRecord.Of(Scenario, Summary)?.Regret.Average() ?? 0;

    // The demonstration plays on one node, so each message has a share of every party.
    private long BytesOfShares()
    {
        long messages = Boundary.Messages.Where(each => each.Kind == nameof(MaskedShares)).Sum(each => each.Messages);
        int parties = Audit?.Totals?.Shares?.Parties ?? 0;
        return messages * parties * new TotalsLayout(Scenario.Regulator.Caps.Count).ShareBytes;
    }
}
