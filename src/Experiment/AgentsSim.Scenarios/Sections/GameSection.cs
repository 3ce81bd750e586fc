using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Games.Formulas;
using AgentsSim.Networks;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>game</c>: who plays, and with which private parameters.</summary>
internal sealed class GameSection
{
    private readonly Section section;
    private readonly LoadContext context;
    private readonly Network network;
    private readonly ResponseSection responses;

    public GameSection(Section section, LoadContext context)
    {
        (this.section, this.context) = (section, context);
        responses = new(section, context);
        Table = section["agents"] is { } agents ? ReadTable(agents) : null;
        network =
            NetworkSection.Read(section.Required("network", "{generate: ring, agents: 5}").Section(), Table?.Count, context);
        if (section["names"] is { } names)
            network = context.Renamed(network, names, NetworkSection.NamesIn(names, network.Agents));
        (Table, network) = context.Join(network, Table, isOrderStated: section["names"] is not null);
    }

    /// <summary>The agent table, in the order of the network.</summary>
    public AgentTable? Table { get; }

    public Game Read()
    {
        Section? cournot = section["cournot"]?.Section();
        bool firms = cournot is not null || (Table?.Alpha ?? Table?.Beta ?? Table?.Ell) is not null;
        Section market = cournot ?? section.Inner("cournot");
        double[] q = Parameter("q", Table?.Q, Bounds.Positive, firms ? () => CournotCurvature(market) : null);
        double[] w = Parameter(
            "w", Table?.W, Bounds.Any, firms ? () => [.. Term(market, "beta", Table?.Beta).Select(beta => -beta)] : null);
        double[] d = Parameter("d", Table?.D, Bounds.Any, firms ? () => CournotMargin(market) : null);

        var game = new Game(network, q, w, d, new double[network.Agents])
        {
            Response = responses.Response,
            Parameters = responses.Parameters(network.Agents),
            Bounds = BoundsSection.Read(section["bounds"], network.Names, context.Numbers),
        };
        if (section["spectral_radius"] is { } radius)
            game = ScaledTo(radius, game);
        return game with { Start = Start(game) };
    }

    public static double[] Nash(Field field, Game game, string key, LoadContext context)
    {
        context.FromTrueParameters.Add(key);
        return Equilibria.Nash(game) ?? throw field.Error(game is { HasPayoffs: true, Bounds: null }
            ? "needs the Nash equilibrium, but Q − WP is singular or nearly so, and the game has no single one. " +
                "Give numbers, or change w."
            : "needs the Nash equilibrium, but none was found: left alone, these agents do not come to rest, " +
                "even in small steps. Give numbers.");
    }

    private AgentTable ReadTable(Field agents)
    {
        if (agents.IsList || agents.IsNumber(out _))
            throw agents.MustBe("the path of a table of agents", " The size of a generated network is game.network.agents.");
        Section options = (agents.IsMapping ? agents : agents with { Node = new Documents.Mapping(agents.Origin, []) }).Section();
        ColumnChoice columns = LoadContext.ColumnsOf(options, ColumnChoice.AgentRoles);
        return context.Files.Read(
            agents.IsMapping ? options.Required("file", "firms.csv") : agents,
            LoadContext.Fingerprint(options, ["columns", .. ScenarioKeys.Table]),
            (path, warn) => AgentTable.Read(path, LoadContext.TableOptionsOf(options), warn, columns),
            context.Warnings.Add);
    }

    private double[] Parameter(string key, double[]? column, Bounds bounds, Func<double[]>? fromCournot)
    {
        if (section.OneOf("cournot", key) == key)
            return Term(section, key, column, bounds);
        if (column is null && fromCournot is null && responses.Response is Formula formula && !formula.Uses(key))
            return Term(section, key, null, bounds, absent: key == "q" ? 1 : 0);
        return section["cournot"] is null && column is not null
            ? Term(section, key, column, bounds)
            : fromCournot?.Invoke() ?? throw section.Missing(
                key,
                $"Give it a number, a list or a draw; or give game.cournot, or a table with a column '{key}' in game.agents.");
    }

    private double[] Term(Section owner, string key, double[]? column, Bounds? bounds = null, double? absent = null)
    {
        bounds ??= Bounds.Any;
        context.NoteOverride(owner[key], column);
        if (owner[key] is { } field)
            return context.Numbers.Each(field, network.Agents, bounds);
        if (column is null)
        {
            double value = absent ?? throw owner.Missing(key, "Give it a number, a list or a draw.");
            return [.. Enumerable.Repeat(value, network.Agents)];
        }
        int wrong = Array.FindIndex(column, value => !bounds.Contains(value));
        return wrong < 0
            ? column
            : throw new InputException(FormattableString.Invariant(
                $"{Table!.Where(wrong)}: {key} must be {bounds}, but is {column[wrong]}."));
    }

    // A firm sells at the price α − ℓx − βs and produces at the cost ½ax² + bx.
    private double[] CournotCurvature(Section market) => RequireEach(
        market, [.. Term(market, "a", Table?.A, absent: 0).Zip(Term(market, "ell", Table?.Ell), (a, ell) => a + (2 * ell))],
        "q = a + 2·ell", Bounds.Positive);

    private double[] CournotMargin(Section market) => RequireEach(
        market, [.. Term(market, "alpha", Table?.Alpha).Zip(Term(market, "b", Table?.B, absent: 0), (alpha, b) => alpha - b)],
        "d = alpha − b", Bounds.Any);

    private double[] RequireEach(Section market, double[] values, string formula, Bounds bounds)
    {
        int wrong = Array.FindIndex(values, value => !bounds.Contains(value));
        return wrong < 0 ? values : throw market.Self.Error(FormattableString.Invariant(
            $"gives {formula} = {values[wrong]} for agent {network.Names[wrong]}, which must be {bounds}."));
    }

    private Game ScaledTo(Field field, Game game)
    {
        double wanted = field.Number(Bounds.Positive);
        RadiusEstimate radius = SpectralRadius.Estimate(network, game.Gains());
        double[] w = [.. game.W.Select(each => each * (wanted / radius.Value))];
        if (!double.IsNormal(radius.Value) || !Array.TrueForAll(w, double.IsFinite))
        {
            throw field.Error(FormattableString.Invariant(
                $"cannot be reached by scaling w: the radius of Q⁻¹WP is {radius.Value}. ") +
                "That is so when w is 0 or the network has no cycle. Remove the key, or read the network as undirected.");
        }
        if (!radius.Accurate)
        {
            context.Warnings.Add(
                $"{field.Origin}: {field.Key} is met only approximately: the leading eigenvalues lie very close together.");
        }
        return game with { W = w };
    }

    private double[] WithinBounds(Game game, double[] start)
    {
        if (game.Bounds is not { } bounds || bounds.FirstOutside(start) is not (>= 0 and var outside))
            return start;
        if (section["x0"] is not null || Table?.X0 is not null)
        {
            context.Warnings.Add($"{(section["x0"] ?? section.Self).Origin}: {Scenario.StartKey} lies outside game.bounds, " +
                $"first for agent {network.Names[outside]}. Such agents start at the nearer bound.");
        }
        return [.. start.Select((action, agent) => bounds.Clip(agent, action))];
    }

    private double[] Start(Game game)
    {
        if (section["x0"] is not { } x0 || !x0.Is("nash"))
            return WithinBounds(game, Term(section, "x0", Table?.X0, absent: 0));
        context.NoteOverride(x0, Table?.X0);
        return Nash(x0, game, Scenario.StartKey, context);
    }
}
