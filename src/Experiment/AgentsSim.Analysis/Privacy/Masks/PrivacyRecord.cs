using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Analysis.Privacy.Masks;

/// <summary>The change in each parameter that a mask hides: q on the log scale, and 0 where there is no mask.</summary>
public sealed record HiddenDifference(double D, double W, double Q);

/// <summary>
/// An agent whose budget would hold the target, had it not masked: it needs <c>Needed</c>, in place of <c>Unmasked</c>.
/// </summary>
public sealed record BudgetOverrun(string Agent, double Needed, double Unmasked, double Min, double Max);

/// <summary>
/// What a run's masks guarantee and cost: <c>privacy.json</c>. It is the experimenter's, and gives the masks away.
/// </summary>
[Format(1)]
public sealed record PrivacyRecord : VersionedFile
{
    private const int MostOverrunsListed = 100;

    /// <summary>The privacy loss for each masked parameter.</summary>
    public required double Epsilon { get; init; }

    /// <summary>The privacy loss of an agent's masked parameters together.</summary>
    public required double EpsilonTotal { get; init; }

    public required HiddenDifference Hides { get; init; }

    /// <summary>
    /// The scenario's keys that carry true parameters to the regulator. The guarantee holds only if there are none.
    /// </summary>
    public required IReadOnlyList<string> VoidedBy { get; init; }

    public SecretSource Secret { get; init; }

    /// <summary>How many agents the masks have pushed out of their budgets.</summary>
    public required int AgentsOverBudget { get; init; }

    /// <summary>The first of those agents.</summary>
    public required IReadOnlyList<BudgetOverrun> OverBudget { get; init; }

    /// <summary>The payoff that each agent gives up in a round at the target, against its true best response.</summary>
    public required double[] Regret { get; init; }

    /// <summary>How much more intervention each agent takes to hold at the target than without its mask.</summary>
    public required double[] InterventionShift { get; init; }

    /// <summary>Some agent had no target, so its last action stands in for one.</summary>
    public bool IsWherePlayEnded { get; init; }

    /// <summary>The scenario lacks a target for some agent, so only the run can say where to measure the costs.</summary>
    public bool AwaitsRun => Regret.Any(double.IsNaN);

    /// <summary>
    /// Null for a scenario without a mask, or whose secret is lost. Unless the scenario gives every agent a target, the costs are
    /// NaN until the run's summary and its last actions are given.
    /// </summary>
    public static PrivacyRecord? Of(Scenario scenario, RunSummary? summary = null, double[]? reached = null)
    {
        if (scenario.Mask is not { } mask || MaskedGame.Of(scenario) is not { } masked)
            return null;
        Game truth = scenario.Game;
        double[] target = summary?.Goal?.Targets[0].Target ?? scenario.Regulator.Target;
        bool isWherePlayEnded = reached?.Length == target.Length && !Targets.AreAllSet(target);
        target = Targets.Or(target, reached);
        double[] unmasked = truth.InterventionsHolding(target);
        double[] needed = masked.InterventionsHolding(target);
        double[] shift = [.. needed.Zip(unmasked, (with, without) => with - without)];
        BudgetOverrun[] overruns = scenario.Regulator.Design.Budget is { } budget
            ? [.. Overruns(budget, needed, unmasked, truth)]
            : [];
        return new()
        {
            Epsilon = mask.Epsilon,
            EpsilonTotal = mask.Epsilon * mask.MaskedParameters,
            Hides = new(mask.D, mask.W, mask.Q),
            VoidedBy = SeedLeak.Voids(scenario) ? [.. scenario.FromTrueParameters, SeedLeak.Key] : scenario.FromTrueParameters,
            Secret = scenario.Secret,
            AgentsOverBudget = overruns.Length,
            OverBudget = [.. overruns.Take(MostOverrunsListed)],
            // The true best response lies shift/q from the target, on a parabola of curvature q.
            Regret = [.. shift.Zip(truth.Q, (each, q) => each * each / (2 * q))],
            InterventionShift = shift,
            IsWherePlayEnded = isWherePlayEnded,
        };
    }

    /// <summary>Writes <c>privacy.json</c> if the scenario has a mask.</summary>
    public static PrivacyRecord? Write(RunFolder folder, Scenario scenario, RunSummary? summary = null, double[]? reached = null)
    {
        PrivacyRecord? record = Of(scenario, summary, reached);
        if (record is not null)
            JsonFile.Write(folder.Privacy, record);
        return record;
    }

    private static IEnumerable<BudgetOverrun> Overruns(Budget budget, double[] needed, double[] unmasked, Game truth)
    {
        bool Holds(double[] interventions, int agent) =>
            budget.Min[agent] < interventions[agent] && interventions[agent] < budget.Max[agent];
        return Enumerable.Range(0, truth.Agents)
            .Where(agent => Holds(unmasked, agent) && !Holds(needed, agent))
            .Select(agent => new BudgetOverrun(
                truth.Network.Names[agent], needed[agent], unmasked[agent], budget.Min[agent], budget.Max[agent]));
    }
}
