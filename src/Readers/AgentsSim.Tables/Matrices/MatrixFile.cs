using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables.Matrices;

/// <summary>Reads a matrix from NumPy's .npy and .npz, SciPy's sparse .npz, or MATLAB's .mat of versions 5 to 7.</summary>
public static class MatrixFile
{
    /// <inheritdoc cref="Read(InputFile, Action{string}, Func{MatrixVariable, bool})"/>
    public static StoredMatrix Read(string fileAndVariable, Action<string> warn, Func<MatrixVariable, bool>? fits = null) =>
        Read(InputFile.Open(fileAndVariable), warn, fits);

    /// <summary>
    /// Reads the variable named as FILE:VARIABLE, or the only one. Among several, the only one that <paramref name="fits"/>
    /// is taken, with a warning; otherwise the user is asked.
    /// </summary>
    public static StoredMatrix Read(InputFile file, Action<string> warn, Func<MatrixVariable, bool>? fits = null)
    {
        if (!file.HoldsMatrices)
            throw file.Error("it is not a .npy, .npz or .mat file. Check the path, or save the array again.");
        try
        {
            MatrixVariable chosen = Choose(file, [.. VariablesOf(file)], warn, fits ?? (_ => true));
            string place = chosen.Name == "" ? file.Path : $"{file.Path}:{chosen.Name}";
            if (chosen.Unfit is not null)
                throw new InputException($"{place}: {chosen.Unfit}");
            return VariablesOf(file).Where(each => each.Name == chosen.Name).Select(each => each.Load!(place)).First();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            string format = file.Kind switch { FileKind.Npy => ".npy", FileKind.Npz => ".npz", _ => "MATLAB" };
            string cause = error is EndOfStreamException ? "cut short" : $"damaged ({error.Message.TrimEnd('.')})";
            throw file.Error($"the {format} file is {cause}. Copy or save it again.", error);
        }
    }

    private static IEnumerable<MatrixVariable> VariablesOf(InputFile file)
    {
        using Stream stream = file.OpenSeekable();
        IEnumerable<MatrixVariable> variables = file.Kind switch
        {
            FileKind.Npy => [new NpyArray(new ByteReader(stream, stream.Length, file)).AsVariable("")],
            FileKind.Npz => NpzArchive.Variables(stream, file),
            _ => new MatFile(stream, file).Variables(),
        };
        foreach (MatrixVariable variable in variables)
            yield return variable;
    }

    private static MatrixVariable Choose(
        InputFile file, List<MatrixVariable> all, Action<string> warn, Func<MatrixVariable, bool> fits)
    {
        if (all.Count == 0)
            throw file.Error("it holds no variables. Save it again.");
        if (all.DistinctBy(each => each.Name).Count() < all.Count)
            throw new InvalidDataException("two variables have one name");
        if (file.Variable is { } name)
            return Named(file, all, name);
        if (all is [var only])
            return only;

        List<MatrixVariable> matrices = all.FindAll(each => each.Unfit is null), fitting = matrices.FindAll(each => fits(each));
        if (matrices.Count == 0)
            throw file.Error($"none of its variables is a matrix of real numbers: {List(all)}. Save one that is.");
        List<MatrixVariable> candidates = fitting.Count > 0 ? fitting : matrices;
        string example = $"{file.Path}:{candidates[0].Name}";
        if (candidates.Count > 1)
            throw file.Error($"it holds several matrices: {List(candidates)}. Choose one, as in {example}.");
        if (matrices.Count > 1)
            warn($"{file.Path}: of {List(matrices)}, {Wording.Quote(fitting[0].Name)} was read. {example} confirms it.");
        return candidates[0];
    }

    private static MatrixVariable Named(InputFile file, List<MatrixVariable> all, string name) =>
        all.Find(each => each.Name == name) ?? throw file.Error(all is [{ Name: "" }]
            ? $"it is one array without a name. Leave out {Wording.Quote(":" + name)}."
            : $"it has no variable {Wording.Quote(name)}. It holds {List(all)}.");

    private static string List(List<MatrixVariable> variables) => Wording.List(variables, each => each.ToString());
}
