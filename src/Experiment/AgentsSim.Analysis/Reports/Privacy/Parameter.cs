namespace AgentsSim.Analysis.Reports;

/// <summary>One kind of private parameter, as the pictures need it: its error, and its true and inferred values.</summary>
internal sealed record Parameter(
    string Name, Func<Distance, double?> Error, Func<Game, Estimate, IEnumerable<(double True, double Inferred)>> Values)
{
    public static Parameter D { get; } = new("d", error => error.D, (game, estimate) => game.D.Zip(estimate.D ?? []));

    public static Parameter Q { get; } = new("q", error => error.Q, (game, estimate) => game.Q.Zip(estimate.Q));

    public static Parameter Coupling { get; } = new("coupling", error => error.Coupling, (game, estimate) =>
        (estimate.Coupling ?? []).SelectMany((row, agent) => Scoring.CouplingOf(game, agent).Zip(row))
            .Where(link => link.First != 0));

    public static IReadOnlyList<Parameter> All { get; } = [D, Q, Coupling];
}
