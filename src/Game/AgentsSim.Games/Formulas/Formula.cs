using System.Linq.Expressions;
using AgentsSim.Common;
using NCalc;

namespace AgentsSim.Games.Formulas;

/// <summary>A user's own kind of agent: its next action, as arithmetic on what it knows. Compiled once.</summary>
public sealed class Formula : IResponse
{
    public const int MostParameters = 100;

    private const string PlayedAsBefore = "An earlier release saved this formula, so it is played as it was then: " +
        "'=' tests for equality, and a chain compares the 1 or 0 of one comparison with the next value.";

    private static readonly string[] Signals = ["s", "u", "x"], Inputs = [.. Signals, "q", "w", "d"];
    private static readonly string[] Keywords = ["and", "or", "not", "in", "like", "true", "false"];

    private readonly Rule rule;
    private readonly HashSet<string> used;
    private readonly Lazy<EnclosedRule> enclosed;

    /// <param name="text">The formula.</param>
    /// <param name="parameters">The names of the further values, in the order in which an agent holds them.</param>
    /// <param name="wasSaved">
    /// The text comes from a file that the tool wrote. An earlier release accepted chained comparisons and a stray '=', and its
    /// files must play as they did, so these give a <see cref="Warning"/> and no error.
    /// </param>
    /// <exception cref="FormulaException">The text is no formula of those names.</exception>
    public Formula(string text, IEnumerable<string> parameters, bool wasSaved = false)
    {
        ParameterExpression[] inputs = Array.ConvertAll(Inputs, name => Expression.Parameter(typeof(double), name));
        ParameterExpression own = Expression.Parameter(typeof(double[]));
        Dictionary<string, Expression> values = inputs.ToDictionary(input => input.Name!, Expression (input) => input);
        foreach ((int index, string name) in parameters.Index())
            values[name] = Expression.ArrayIndex(own, Expression.Constant(index));
        values.TryAdd("pi", Expression.Constant(Math.PI));

        LogicalExpression parsed = FormulaSyntax.Parse(text, allowsMisleadingComparisons: wasSaved);
        var compiler = new FormulaCompiler(text, values);
        rule = Expression.Lambda<Rule>(compiler.Compile(parsed), [.. inputs, own]).Compile();
        used = compiler.Used;

        Func<Payoff, double[], double>? ConstantOf(LogicalExpression part)
        {
            if (FormulaCompiler.Degree(part, Signals) > 0)
                return null;
            Rule constant = Expression.Lambda<Rule>(new FormulaCompiler(text, values).Compile(part), [.. inputs, own]).Compile();
            return (payoff, mine) => constant(s: 0, u: 0, x: 0, payoff.Q, payoff.W, payoff.D, mine);
        }
        enclosed = new(() => new EnclosureCompiler(ConstantOf).Compile(parsed));
        Text = text;
        IsAffine = FormulaCompiler.Degree(parsed, Signals) <= 1;
        if (Comparisons.MistakeIn(text) is { } mistake)
            Warning = $"game.response {mistake.Message} {PlayedAsBefore}";
    }

    private delegate double Rule(double s, double u, double x, double q, double w, double d, double[] parameters);

    /// <summary>Says nothing of the formula itself, since a regulator on its own machine is told it.</summary>
    public PlayFeature Feature { get; } = new(PlayFeature.Formula, "agents that respond by a formula");

    public string Text { get; }

    /// <summary>Says that a saved formula would be refused in a new scenario. Null for any other.</summary>
    public string? Warning { get; }

    /// <summary>Whether it is affine in s, u and x by its very form, as gradient play is.</summary>
    public bool IsAffine { get; }

    /// <summary>Whether a further parameter may have this name, which is in lower case.</summary>
    public static bool IsFreeName(string name) => name is [not (>= '0' and <= '9'), ..] and { Length: <= 40 }
        && name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '_')
        && !Inputs.Contains(name) && !Keywords.Contains(name);

    public bool Uses(string name) => used.Contains(name);

    public double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last) =>
        rule(aggregate, intervention, last, payoff.Q, payoff.W, payoff.D, parameters);

    /// <summary>The same formula for boxes of signals, with its slopes. It is compiled when it is first asked for.</summary>
    internal EnclosedRule Enclosed() => enclosed.Value;
}
