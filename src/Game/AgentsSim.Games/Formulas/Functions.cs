namespace AgentsSim.Games.Formulas;

/// <summary>All that a formula can call. Each is a static method from doubles to a double, and gives NaN for NaN.</summary>
internal static class Functions
{
    public static IReadOnlyDictionary<string, Delegate> ByName { get; } = new Dictionary<string, Delegate>
    {
        ["abs"] = double.Abs,
        ["acos"] = Math.Acos,
        ["asin"] = Math.Asin,
        ["atan"] = Math.Atan,
        ["atan2"] = Math.Atan2,
        ["cbrt"] = Math.Cbrt,
        ["ceil"] = double.Ceiling,
        ["clamp"] = Clamp,
        ["cos"] = Math.Cos,
        ["cosh"] = Math.Cosh,
        ["exp"] = Math.Exp,
        ["floor"] = double.Floor,
        ["if"] = If,
        ["ln"] = (Func<double, double>)Math.Log,
        ["log"] = (Func<double, double>)Math.Log,
        ["log10"] = Math.Log10,
        ["log2"] = Math.Log2,
        ["max"] = double.Max,
        ["min"] = double.Min,
        ["pow"] = Math.Pow,
        ["round"] = (Func<double, double>)Math.Round,
        ["sign"] = Sign,
        ["sin"] = Math.Sin,
        ["sinh"] = Math.Sinh,
        ["sqrt"] = Math.Sqrt,
        ["tan"] = Math.Tan,
        ["tanh"] = Math.Tanh,
    };

    public static double If(double condition, double then, double otherwise) =>
        double.IsNaN(condition) ? condition : condition != 0 ? then : otherwise;

    /// <summary>A comparison as a number, so that it cannot hide a NaN.</summary>
    public static double Truth(bool holds, double left, double right) =>
        double.IsNaN(left) || double.IsNaN(right) ? double.NaN : holds ? 1 : 0;

    // Math.Clamp and Math.Sign throw on what a formula may well give them.
    private static double Clamp(double value, double low, double high) => Math.Min(Math.Max(value, low), high);

    private static double Sign(double value) => value > 0 ? 1 : value < 0 ? -1 : value;
}
