using AgentsSim.Design.Data;

namespace AgentsSim.Design.Synthesis;

/// <summary>What to try for a log, from the most wanted design to the last resort. Each is made only when asked for.</summary>
internal sealed class Candidates
{
    // The rates to fall back on when the user fixed none; fewer for games in which each takes many seconds.
    private static readonly double[] Decays = [0.9, 0.95, 0.98, 0.995], FewDecays = [0.9, 0.98];
    private const int SlowGame = 150;

    // State weights of the H∞ design, as multiples of the noise's own: a brisk loop, then the most tolerant one.
    private static readonly double[] StateWeights = [1, 0.01];

    private readonly Evidence evidence;
    private readonly StructuredMethod structured;
    private readonly double[] decays;
    private readonly double[]? rho;

    /// <exception cref="DesignException">The budget cannot hold u*.</exception>
    public Candidates(Evidence evidence)
    {
        this.evidence = evidence;
        structured = new(evidence);
        DesignOptions options = evidence.Request.Options;
        decays = options.Decay is { } fixedDecay ? [fixedDecay] : evidence.Request.Agents <= SlowGame ? Decays : FewDecays;
        WhyNoCertificate = evidence.Misfit;
        if (options.Budget is not { } budget)
            return;

        (double[] uStar, double[]? errors) = evidence.Holding;
        // A check on another processor may find u* elsewhere within its rounding error, so that is allowed for thrice.
        double[]? allowed = errors is null ? null : Vectors.Scaled(errors, evidence.IsNoisy ? 1.001 : 3);
        rho = Room(budget, null);
        int[] unsure = [.. Enumerable.Range(0, rho.Length).Where(n => !(rho[n] > allowed?[n]))];
        if (unsure.Length == 0 || (!evidence.IsNoisy && allowed is not null))
        {
            rho = Room(budget, allowed);
            return;
        }
        WhyNoCertificate ??= "The log leaves it open whether the budget holds the target: " +
            Wording.List(unsure, n => $"agent {evidence.Request.Log.Names[n]} needs u* = {Wording.Number(uStar[n], 4)} " +
                (errors is null ? "with no bound on its error" : $"± {Wording.Number(errors[n], 2)}")) +
            ". Widen the budget, or probe with larger interventions.";
    }

    /// <summary>What rules out a certificate, whatever the gains.</summary>
    public string? WhyNoCertificate { get; }

    public bool CanCertify => WhyNoCertificate is null;

    private bool AgainstNoise => evidence.IsNoisy && CanCertify;

    /// <summary>A null stands for an attempt that found nothing.</summary>
    /// <param name="best">The best design so far, on which it depends whether a costlier attempt is worth making.</param>
    public IEnumerable<Candidate?> InOrder(Func<ControllerDesign?> best) => rho is null ? WithoutBudget() : WithBudget(rho, best);

    private IEnumerable<Candidate?> WithoutBudget()
    {
        yield return structured.PlacePoles(decays[0]);
        foreach (double decay in AgainstNoise ? decays : [])
        {
            foreach (double weight in StateWeights)
                yield return structured.Withstand(decay, weight);
        }
    }

    private IEnumerable<Candidate?> WithBudget(double[] room, Func<ControllerDesign?> best)
    {
        if (AgainstNoise)
        {
            foreach (Candidate? candidate in Regions(room, againstNoise: true))
                yield return candidate;
            if (best() is { Certified: true })
                yield break;
        }
        foreach (Candidate? candidate in Regions(room, againstNoise: false))
        {
            yield return candidate;
            // These gains ignore the noise: no certificate is to be expected, only a start that they should cope with.
            if (AgainstNoise && best() is { StartValue: <= 1 })
                yield break;
        }
    }

    private IEnumerable<Candidate?> Regions(double[] room, bool againstNoise)
    {
        yield return structured.Enclose(decays[0], room, aimAtStart: false, againstNoise);
        foreach (double decay in decays)
            yield return structured.Enclose(decay, room, aimAtStart: true, againstNoise);
    }

    private double[] Room(Budget budget, double[]? errors)
    {
        try
        {
            return Headroom.Of(budget, evidence.Holding.Interventions, errors, evidence.Request.Log.Names);
        }
        catch (DesignException tooSmall) when (evidence.Misfit is not null)
        {
            throw new DesignException(tooSmall.Reason, $"{tooSmall.Message} These figures are estimates. {evidence.Misfit}");
        }
    }
}
