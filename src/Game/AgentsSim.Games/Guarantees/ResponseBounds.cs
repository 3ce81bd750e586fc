using AgentsSim.Games.Formulas;
using AgentsSim.Games.Intervals;

namespace AgentsSim.Games.Guarantees;

/// <summary>The ranges of one agent's last action, aggregate and intervention.</summary>
internal readonly record struct SignalBox(Interval X, Interval S, Interval U)
{
    public const int Sides = 3;

    public Interval this[int side] => side switch
    {
        0 => X,
        1 => S,
        _ => U,
    };

    public SignalBox With(int side, Interval range) => side switch
    {
        0 => this with { X = range },
        1 => this with { S = range },
        _ => this with { U = range },
    };
}

/// <summary>
/// Bounds a response and its slopes over boxes. It counts its work, and not its time, so that a check which gives up does so on
/// every machine alike. Not thread-safe.
/// </summary>
internal sealed class ResponseBounds
{
    // In characters of a formula that were evaluated. That is some seconds, or ten million boxes for a short formula.
    private const double MostWork = 4e8;
    private const double WorkOfBestResponse = 4;

    private readonly EnclosedRule rule;
    private readonly double workPerBox;
    private double work;

    private ResponseBounds(EnclosedRule rule, double workPerBox)
    {
        this.rule = rule;
        this.workPerBox = workPerBox;
    }

    /// <summary>How many more boxes the check may look at.</summary>
    public double BoxesLeft => (MostWork - work) / workPerBox;

    /// <summary>Null for a response that is code, which cannot be looked into.</summary>
    public static ResponseBounds? Of(IResponse response)
    {
        if (response is Formula formula)
            return new(formula.Enclosed(), formula.Text.Length);
        return response == Responses.Best ? new(BestResponse, WorkOfBestResponse) : null;
    }

    /// <summary>The range of an agent's aggregate while every action lies in its own.</summary>
    public static Interval Aggregate(Network network, int agent, Interval[] actions)
    {
        Interval sum = 0;
        for (int link = network.RowStarts[agent]; link < network.RowStarts[agent + 1]; link++)
            sum += network.Weights[link] * actions[network.Sources[link]];
        return sum;
    }

    /// <summary>A signal that cannot vary in the box has a slope of 0.</summary>
    public Enclosure Over(Game game, int agent, SignalBox box)
    {
        work += workPerBox;
        var x = new Enclosure(box.X, box.X.IsPoint ? 0 : 1, 0, 0);
        var s = new Enclosure(box.S, 0, box.S.IsPoint ? 0 : 1, 0);
        var u = new Enclosure(box.U, 0, 0, box.U.IsPoint ? 0 : 1);
        return rule(new(game.PayoffOf(agent), AgentParameter.Of(game.Parameters, agent), x, s, u));
    }

    private static Enclosure BestResponse(in EnclosedInputs inputs)
    {
        Payoff payoff = inputs.Payoff;
        Interval value = ((payoff.W * inputs.S.Value) + payoff.D + inputs.U.Value) / payoff.Q;
        return new(value, 0, payoff.W * inputs.S.S / payoff.Q, inputs.U.U / payoff.Q);
    }
}
