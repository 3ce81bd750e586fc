using AgentsSim.Core;

namespace AgentsSim.Tables.Matrices;

/// <summary>One of the arrays in a file, as far as its header tells.</summary>
/// <param name="Name">Empty where the file is one array. A field of a MATLAB struct is named as in Problem.A.</param>
/// <param name="Rows">The length of an array of one dimension.</param>
/// <param name="Columns">1 for an array of one dimension.</param>
public sealed record MatrixVariable(string Name, int Rows, int Columns)
{
    /// <summary>Why it is no matrix of real numbers, and what to do about it; null if it is one.</summary>
    internal string? Unfit { get; private init; }

    /// <summary>Reads the numbers, given the place to name in messages. Valid until the file's next variable is listed.</summary>
    internal Func<string, StoredMatrix>? Load { get; init; }

    public override string ToString() => Unfit is null ? $"{Wording.Quote(Name)} ({Rows} by {Columns})" : Wording.Quote(Name);

    internal static MatrixVariable Unreadable(string name, string why) => new(name, 0, 0) { Unfit = why };

    /// <summary>Beyond two dimensions, those of length 1 are dropped.</summary>
    internal static MatrixVariable Of(string name, int[] shape, Func<string, int, int, StoredMatrix> load)
    {
        int[] kept = shape.Length > 2 ? Array.FindAll(shape, length => length != 1) : shape;
        if (kept.Length > 1 && kept.Contains(0))
            return Unreadable(name, "it is an empty array. Save it again.");
        if (kept.Length > 2)
            return Unreadable(name, $"it has {kept.Length} dimensions, but a matrix has 2. Save the slice that you need.");
        int rows = kept.Length > 0 ? kept[0] : 1, columns = kept.Length > 1 ? kept[1] : 1;
        return new(name, rows, columns) { Load = place => load(place, rows, columns) };
    }
}
