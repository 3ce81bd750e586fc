using AgentsSim.Games.Intervals;
using NCalc;
using static AgentsSim.Games.Formulas.EnclosedFunctions;

namespace AgentsSim.Games.Formulas;

/// <summary>One agent's private values, and its signals over a box.</summary>
internal readonly record struct EnclosedInputs(Payoff Payoff, double[] Parameters, Enclosure X, Enclosure S, Enclosure U);

internal delegate Enclosure EnclosedRule(in EnclosedInputs inputs);

/// <summary>Turns a formula that <see cref="FormulaCompiler"/> has accepted into code that bounds it over a box.</summary>
/// <param name="constantOf">
/// Compiles a part that reads no signal, and gives null for any other. Such a part is the very number that the agent plays with.
/// </param>
internal sealed class EnclosureCompiler(Func<LogicalExpression, Func<Payoff, double[], double>?> constantOf)
{
    public EnclosedRule Compile(LogicalExpression node)
    {
        if (constantOf(node) is { } constant)
            return (in inputs) => Enclosure.Constant(constant(inputs.Payoff, inputs.Parameters));
        return node switch
        {
            Identifier name => Signal(name.Name.ToLowerInvariant()),
            UnaryExpression unary => Apply(a => -a, Compile(unary.Expression)),
            BinaryExpression binary =>
                Apply(Operation(binary.Type), Compile(binary.LeftExpression), Compile(binary.RightExpression)),
            TernaryExpression choice =>
                Choice(Compile(choice.LeftExpression), Compile(choice.MiddleExpression), Compile(choice.RightExpression)),
            Function call => Call(call.Identifier.Name.ToLowerInvariant(), [.. call.Parameters.Select(Compile)]),
            _ => throw new ArgumentException($"A formula has no {node.GetType().Name}.", nameof(node)),
        };
    }

    private static EnclosedRule Signal(string name) => name switch
    {
        "x" => (in inputs) => inputs.X,
        "s" => (in inputs) => inputs.S,
        _ => (in inputs) => inputs.U,
    };

    private static Func<Enclosure, Enclosure, Enclosure> Operation(BinaryExpressionType type) => type switch
    {
        BinaryExpressionType.Plus => (a, b) => a + b,
        BinaryExpressionType.Minus => (a, b) => a - b,
        BinaryExpressionType.Times => (a, b) => a * b,
        BinaryExpressionType.Div => (a, b) => a / b,
        BinaryExpressionType.Modulo => Remainder,
        BinaryExpressionType.Exponentiation => Pow,
        BinaryExpressionType.Lesser => Less,
        BinaryExpressionType.LesserOrEqual => (a, b) => Not(Less(b, a)),
        BinaryExpressionType.Greater => (a, b) => Less(b, a),
        BinaryExpressionType.GreaterOrEqual => (a, b) => Not(Less(a, b)),
        BinaryExpressionType.Equal => Equal,
        BinaryExpressionType.NotEqual => (a, b) => Not(Equal(a, b)),
        BinaryExpressionType.And => (a, b) => If(a, Not(Not(b)), Enclosure.Constant(0)),
        BinaryExpressionType.Or => (a, b) => If(a, Enclosure.Constant(1), Not(Not(b))),
        _ => throw new ArgumentException($"A formula has no operator {type}.", nameof(type)),
    };

    private static EnclosedRule Call(string name, EnclosedRule[] arguments) => name switch
    {
        "if" => Choice(arguments[0], arguments[1], arguments[2]),
        "clamp" => Apply(Min, Apply(Max, arguments[0], arguments[1]), arguments[2]),
        "min" => arguments.Aggregate((least, next) => Apply(Min, least, next)),
        "max" => arguments.Aggregate((most, next) => Apply(Max, most, next)),
        "pow" => Apply(Pow, arguments[0], arguments[1]),
        "atan2" => Apply(Atan2, arguments[0], arguments[1]),
        _ => Apply(OfOne[name], arguments[0]),
    };

    private static EnclosedRule Apply(Func<Enclosure, Enclosure> function, EnclosedRule a) => (in inputs) => function(a(inputs));

    private static EnclosedRule Apply(Func<Enclosure, Enclosure, Enclosure> function, EnclosedRule a, EnclosedRule b) =>
        (in inputs) => function(a(inputs), b(inputs));

    private static EnclosedRule Choice(EnclosedRule test, EnclosedRule then, EnclosedRule otherwise) =>
        (in inputs) => If(test(inputs), then(inputs), otherwise(inputs));
}
