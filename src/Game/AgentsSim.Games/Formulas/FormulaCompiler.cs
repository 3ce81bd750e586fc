using System.Globalization;
using NCalc;
using Code = System.Linq.Expressions.Expression;

namespace AgentsSim.Games.Formulas;

/// <summary>
/// Turns a parsed formula into code. Only what is listed here and in <see cref="Functions"/> can be reached, and every value is
/// a double, so that 1/2 is 0.5.
/// </summary>
internal sealed class FormulaCompiler(string text, IReadOnlyDictionary<string, Code> values)
{
    private const double Nonlinear = 2;

    /// <summary>The names of the values that were met.</summary>
    public HashSet<string> Used { get; } = [];

    /// <summary>The degree of a formula in the given names: 0, 1, or more for anything that is not affine.</summary>
    public static double Degree(LogicalExpression node, string[] names)
    {
        double Of(LogicalExpression part) => Degree(part, names);
        double Opaque(params IEnumerable<LogicalExpression> parts) => parts.Any(part => Of(part) > 0) ? Nonlinear : 0;
        return node switch
        {
            Identifier name => names.Contains(name.Name, StringComparer.OrdinalIgnoreCase) ? 1 : 0,
            UnaryExpression unary => Of(unary.Expression),
            BinaryExpression { LeftExpression: var left, RightExpression: var right } binary => binary.Type switch
            {
                BinaryExpressionType.Plus or BinaryExpressionType.Minus => Math.Max(Of(left), Of(right)),
                BinaryExpressionType.Times => Of(left) + Of(right),
                BinaryExpressionType.Div => Of(left) + Opaque(right),
                _ => Opaque(left, right),
            },
            TernaryExpression choice => Opaque(choice.LeftExpression, choice.MiddleExpression, choice.RightExpression),
            Function call => Opaque(call.Parameters),
            _ => 0,
        };
    }

    /// <exception cref="FormulaException">A name is unknown, or a function has the wrong number of arguments.</exception>
    public Code Compile(LogicalExpression node) => node switch
    {
        ValueExpression { Value: int or long or double } number =>
            Code.Constant(Convert.ToDouble(number.Value, CultureInfo.InvariantCulture)),
        Identifier name => Value(name.Name),
        UnaryExpression { Type: UnaryExpressionType.Negate } unary => Code.Negate(Compile(unary.Expression)),
        BinaryExpression binary => Operation(binary.Type, Compile(binary.LeftExpression), Compile(binary.RightExpression)),
        TernaryExpression choice => Call("if", [choice.LeftExpression, choice.MiddleExpression, choice.RightExpression]),
        Function call => Call(call.Identifier.Name, [.. call.Parameters]),
        LogicalExpressionList => throw FormulaException.At(
            StrayComma(), "a comma may only part a function's arguments. Write decimals with a point."),
        _ => throw NotArithmetic(),
    };

    private static FormulaException NotArithmetic() => new("holds more than arithmetic. Use numbers, names and operators.");

    private static Code Operation(BinaryExpressionType type, Code left, Code right) => type switch
    {
        BinaryExpressionType.Plus => Code.Add(left, right),
        BinaryExpressionType.Minus => Code.Subtract(left, right),
        BinaryExpressionType.Times => Code.Multiply(left, right),
        BinaryExpressionType.Div => Code.Divide(left, right),
        BinaryExpressionType.Modulo => Code.Modulo(left, right),
        BinaryExpressionType.Exponentiation => Code.Power(left, right),
        BinaryExpressionType.Lesser => Test(Code.LessThan, left, right),
        BinaryExpressionType.LesserOrEqual => Test(Code.LessThanOrEqual, left, right),
        BinaryExpressionType.Greater => Test(Code.GreaterThan, left, right),
        BinaryExpressionType.GreaterOrEqual => Test(Code.GreaterThanOrEqual, left, right),
        BinaryExpressionType.Equal => Test(Code.Equal, left, right),
        BinaryExpressionType.NotEqual => Test(Code.NotEqual, left, right),
        BinaryExpressionType.And => Choice(left, Choice(right, Code.Constant(1.0), Code.Constant(0.0)), Code.Constant(0.0)),
        BinaryExpressionType.Or => Choice(left, Code.Constant(1.0), Choice(right, Code.Constant(1.0), Code.Constant(0.0))),
        _ => throw NotArithmetic(),
    };

    private static System.Linq.Expressions.MethodCallExpression Choice(Code condition, Code then, Code otherwise) =>
        Code.Call(Functions.ByName["if"].Method, condition, then, otherwise);

    // Each side is worked out once: using it twice would double the code at every level of a chain.
    private static System.Linq.Expressions.BlockExpression Test(Func<Code, Code, Code> holds, Code left, Code right)
    {
        var (first, second) = (Code.Variable(typeof(double)), Code.Variable(typeof(double)));
        Code truth = Code.Call(((Delegate)Functions.Truth).Method, holds(first, second), first, second);
        return Code.Block([first, second], Code.Assign(first, left), Code.Assign(second, right), truth);
    }

    private Code Value(string typed)
    {
        string name = typed.ToLowerInvariant();
        Used.Add(name);
        return values.GetValueOrDefault(name) ?? throw FormulaException.At(
            FormulaSyntax.IndexOf(text, typed, isCalled: false),
            $"'{typed}' is unknown. Give it values in game.parameters, or use one of {string.Join(", ", values.Keys)}.");
    }

    private Code Call(string typed, LogicalExpression[] arguments)
    {
        FormulaException Mistake(string problem) =>
            FormulaException.At(FormulaSyntax.IndexOf(text, typed, isCalled: true), problem);
        string name = typed.ToLowerInvariant();
        Delegate function = Functions.ByName.GetValueOrDefault(name)
            ?? throw Mistake($"there is no function '{typed}'. The functions are {string.Join(", ", Functions.ByName.Keys)}.");
        if (name is "min" or "max" && arguments.Length > 2)
            return arguments.Select(Compile).Aggregate((best, next) => Code.Call(function.Method, best, next));
        int wanted = function.Method.GetParameters().Length;
        return arguments.Length == wanted
            ? Code.Call(function.Method, arguments.Select(Compile))
            : throw Mistake($"{name} takes {Wording.Count(wanted, "argument")}, not {arguments.Length}.");
    }

    private int StrayComma()
    {
        Stack<bool> isCall = new();
        foreach ((int index, char letter) in text.Index())
        {
            if (letter == '(')
                isCall.Push(text.AsSpan(0, index).TrimEnd() is [.., var before] && char.IsAsciiLetterOrDigit(before));
            else if (letter == ')')
                isCall.Pop();
            else if (letter == ',' && !(isCall.TryPeek(out bool inCall) && inCall))
                return index;
        }
        return 0;
    }
}
