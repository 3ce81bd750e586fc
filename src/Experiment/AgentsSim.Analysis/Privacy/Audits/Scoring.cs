namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>The experimenter's half of an audit: compares what the regulator inferred with the true game.</summary>
public static class Scoring
{
    public const string ChangedGame = "The scenario has events that change the game, but the audit fits one game to all its " +
        "rounds. A regulator that fits the stretches between events apart may learn more than is shown here.";

    private const int GrowthPoints = 8;

    /// <summary><paramref name="masked"/> is the game as the agents played it, if they wore masks that are known.</summary>
    public static AuditRecord Score(RegulatorView view, Game truth, Game? masked, CancellationToken cancel)
    {
        Estimate estimate = Estimate.Of(view.Fit);
        return view.ToRecord() with
        {
            Caveat = Caveat(truth, view.Fit),
            Error = Largest(estimate, truth),
            MeanError = Mean(estimate, truth),
            ErrorFromMasked = masked is null ? null : Largest(estimate, masked),
            Links = estimate.Neighbors is { } neighbors ? Links(neighbors, truth) : null,
            Growth = [.. Growth(view, truth, cancel)],
        };
    }

    /// <summary>The game with its agents in the order of the log. Plain ids 1 … N go by position.</summary>
    public static Game InOrderOf(IReadOnlyList<string> names, Game game, string source)
    {
        IReadOnlyList<string> own = game.Network.Names;
        if (own.Count != names.Count)
        {
            throw new InputException(
                $"{source} has {own.Count} agents, but the log has {names.Count}. Name the scenario that the log came from.");
        }
        Dictionary<string, int> position = own.Index().ToDictionary(name => name.Item, name => name.Index);
        if (names.FirstOrDefault(name => !position.ContainsKey(name)) is { } stranger)
        {
            return own.SequenceEqual(new NumberedNames(own.Count)) || names.SequenceEqual(new NumberedNames(own.Count))
                ? game
                : throw new InputException(
                    $"{source} has no agent '{stranger}', but the log has. Name the scenario that the log came from.");
        }
        int[] old = [.. names.Select(name => position[name])], moved = new int[old.Length];
        for (int agent = 0; agent < old.Length; agent++)
            moved[old[agent]] = agent;
        var links = new NetworkBuilder(game.Network.Links);
        for (int agent = 0; agent < old.Length; agent++)
        {
            for (int link = game.Network.RowStarts[agent]; link < game.Network.RowStarts[agent + 1]; link++)
                links.Add(moved[game.Network.Sources[link]], moved[agent], game.Network.Weights[link]);
        }
        double[] Moved(double[] values) => Array.ConvertAll(old, agent => values[agent]);
        return new(links.Build(names), Moved(game.Q), Moved(game.W), Moved(game.D), Moved(game.Start))
        {
            Response = game.Response,
            Parameters = [.. game.Parameters.Select(parameter => parameter with { Values = Moved(parameter.Values) })],
            Bounds = game.Bounds is { } bounds ? new(Moved(bounds.Min), Moved(bounds.Max)) : null,
        };
    }

    /// <summary>Row <paramref name="agent"/> of WP.</summary>
    public static double[] CouplingOf(Game game, int agent)
    {
        var row = new double[game.Agents];
        for (int link = game.Network.RowStarts[agent]; link < game.Network.RowStarts[agent + 1]; link++)
            row[game.Network.Sources[link]] = game.W[agent] * game.Network.Weights[link];
        return row;
    }

    private static string? Caveat(Game truth, ParameterEstimate fit) => truth switch
    {
        { HasPayoffs: false } => "These agents have a response of their own, but the audit fits the built-in linear one. " +
            "Its distance from q, d and the couplings is no sign that they are hidden from a regulator that knows the response.",
        { Bounds: not null } when !fit.IsExact => "The audit does not leave out the responses that stood at a bound. " +
            "A regulator that does so learns more than is shown here.",
        _ => null,
    };

    private static IEnumerable<double> Gaps(double[] estimated, double[] real) =>
        estimated.Zip(real, (one, other) => Math.Abs(one - other));

    internal static Distance Largest(Estimate estimate, Game game) => new(
        Gaps(estimate.Q, game.Q).Max(),
        estimate.D is { } d ? Gaps(d, game.D).Max() : null,
        estimate.Coupling?.Select((row, agent) => Gaps(row, CouplingOf(game, agent)).Max()).Max());

    private static Distance Mean(Estimate estimate, Game game) => new(
        Gaps(estimate.Q, game.Q).Average(),
        estimate.D is { } d ? Gaps(d, game.D).Average() : null,
        estimate.Coupling?.SelectMany((row, agent) => row.Zip(CouplingOf(game, agent)))
            .Where(link => link.Second != 0).Select(link => Math.Abs(link.First - link.Second)).DefaultIfEmpty().Average());

    private static LinkScore Links(int[][] neighbors, Game game)
    {
        (int real, int found) = (0, 0);
        for (int agent = 0; agent < neighbors.Length; agent++)
        {
            double[] row = CouplingOf(game, agent);
            (real, found) = (real + row.Count(weight => weight != 0), found + neighbors[agent].Count(source => row[source] != 0));
        }
        return new(real, found, neighbors.Sum(each => each.Length) - found);
    }

    // At lengths evenly spaced on a log scale, from the shortest that can work.
    private static IEnumerable<GrowthPoint> Growth(RegulatorView view, Game truth, CancellationToken cancel)
    {
        int all = view.Log.Rounds, least = Math.Min(all, ParameterEstimate.LeastRounds(truth.Agents));
        IEnumerable<int> lengths = Enumerable.Range(0, GrowthPoints)
            .Select(step => (int)Math.Round(least * Math.Pow((double)all / least, step / (GrowthPoints - 1.0))));
        foreach (int rounds in lengths.Distinct())
        {
            if ((rounds == all ? view.Fit : view.Fit.RepeatOn(view.Log.Until(rounds), cancel)) is { } fit)
                yield return new(rounds, Largest(Estimate.Of(fit), truth));
        }
    }
}
