using static System.FormattableString;

namespace AgentsSim.Analysis.Privacy.Masks;

/// <summary>What masks guarantee and cost, in sentences for the terminal and the report alike.</summary>
public static class MaskWords
{
    private const int MostAgentsNamed = 5;

    public static string Hidden(MaskSettings mask) => string.Join(", ", new[]
    {
        mask.D > 0 ? Invariant($"a difference of {mask.D:G4} in d") : null,
        mask.W > 0 ? Invariant($"a difference of {mask.W:G4} in w") : null,
        mask.Q > 0 ? Invariant($"a factor of {Math.Exp(mask.Q):G4} in q") : null,
    }.OfType<string>());

    public static string Guarantee(MaskSettings mask) =>
        Invariant($"Masks: ε = {mask.Epsilon:G4} for each masked parameter ") +
        Invariant($"and {mask.Epsilon * mask.MaskedParameters:G4} in total, ") +
        $"for any number of rounds. They hide {Hidden(mask)}. " +
        $"Links{(mask.MaskedParameters < 3 ? " and the other parameters" : "")} are not hidden.";

    public static string Guarantee(this PrivacyRecord record) => record.VoidedBy.Count == 0
        ? Guarantee(new MaskSettings(record.Epsilon, record.Hides.D, record.Hides.W, record.Hides.Q))
        : Invariant($"Masks: the guarantee of ε = {record.Epsilon:G4} for each masked parameter ") +
            Invariant($"and {record.EpsilonTotal:G4} in total is void, because the regulator {Leaks(record.VoidedBy)}.");

    /// <summary>Where the costs were measured.</summary>
    public static string Place(this PrivacyRecord record) => record.IsWherePlayEnded ? "where play ended" : "at the target";

    public static string Cost(this PrivacyRecord record) => record.AwaitsRun
        ? "The masks' cost is measured at the target, and there is none."
        : Invariant($"Measured {record.Place()}, an agent's regret is {record.Regret.Average():G3} a round on average ") +
            Invariant($"and {record.Regret.Max():G3} at most, ") +
            Invariant($"and the masks shift an intervention by up to {record.InterventionShift.Max(Math.Abs):G3}.");

    /// <summary>All of it, a sentence or two a line.</summary>
    public static IEnumerable<string> Lines(this PrivacyRecord record, Scenario scenario) =>
        new[] { record.Guarantee(), record.Cost(), SeedLeak.Advice(scenario), record.BudgetTrouble() }.OfType<string>();

    /// <summary>Why a budget that suits the true game is too small; null if the masks have not made it so.</summary>
    public static string? BudgetTrouble(this PrivacyRecord record)
    {
        if (record.AgentsOverBudget == 0)
            return null;
        IEnumerable<string> named = record.OverBudget.Take(MostAgentsNamed).Select(each =>
            Invariant($"agent '{each.Agent}' needs {each.Needed:G4}, outside [{each.Min:G4}, {each.Max:G4}], ") +
            Invariant($"where unmasked it would need {each.Unmasked:G4}"));
        string more = record.AgentsOverBudget > MostAgentsNamed ? $"; and {record.AgentsOverBudget - MostAgentsNamed} more" : "";
        return $"The masks have made the budget too small: {string.Join("; ", named)}{more}. Widen regulator.budget, raise " +
            "privacy.mask.epsilon, or hide a smaller difference. Drawing masks again until they fit would weaken the guarantee.";
    }

    private static string Leaks(IReadOnlyList<string> keys)
    {
        string seen = string.Join(" and ", keys.Where(key => key != SeedLeak.Key));
        string?[] leaks =
        [
            seen == "" ? null : $"sees {seen}, computed from the true parameters",
            keys.Contains(SeedLeak.Key) ? "can guess the seed" : null,
        ];
        return string.Join(", and ", leaks.OfType<string>());
    }
}
