using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests.Diagnosis;

/// <summary>A table with a row for each round, as an experimenter might have kept it.</summary>
internal sealed record Logged(KnownGame Game, double[][] X, double[][] U)
{
    /// <summary>Row k holds x(k) and the u(k) issued after it. Responses are cut off at the bounds.</summary>
    public static Logged Of(KnownGame game, int rounds = 60, double noise = 0, ActionBounds bounds = null, int seed = 1)
    {
        var random = new Random(seed);
        double[] Draw(double size) => [.. game.Q.Select(_ => size * ((2 * random.NextDouble()) - 1))];
        double[][] u = [.. Enumerable.Range(0, rounds).Select(_ => Draw(2))];
        List<double[]> x = [[.. game.Target]];
        while (x.Count < rounds)
            x.Add(Clipped([.. game.Step(x[^1], u[x.Count - 1]).Zip(Draw(noise), (best, error) => best + error)], bounds));
        return new(game, [.. x], u);
    }

    public static double[] Clipped(double[] x, ActionBounds bounds) =>
        bounds is null ? x : [.. x.Select((action, n) => Math.Clamp(action, bounds.Min[n], bounds.Max[n]))];

    public Logged InSameRow() => this with { U = [U[^1], .. U[..^1]] };

    public Logged Reversed() => this with { X = [.. Enumerable.Reverse(X)], U = [.. Enumerable.Reverse(U)] };

    public Logged Mapped(Func<double, double> actions, Func<double, double> interventions) => this with
    {
        X = [.. X.Select(row => row.Select(actions).ToArray())],
        U = [.. U.Select(row => row.Select(interventions).ToArray())],
    };

    public ProbeLog Read(bool sameRow = false) =>
        new(new Core.NumberedNames(Game.Agents), [new(X, sameRow ? U[1..] : U[..^1])])
        {
            Origin = new((_, round, _) => $"row {round}", sameRow),
        };

    public ControllerDesign Design(DesignOptions options = null, bool sameRow = false) =>
        Designer.Design(Read(sameRow), Game.Target, options);
}
