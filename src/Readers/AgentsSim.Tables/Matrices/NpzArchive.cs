using System.IO.Compression;

namespace AgentsSim.Tables.Matrices;

/// <summary>A zip archive of .npy arrays: the variables of numpy.savez, or the parts of SciPy's sparse matrix.</summary>
internal sealed class NpzArchive(ZipArchive archive, InputFile file)
{
    private const string Suffix = ".npy";

    /// <summary>Whether the first entry of a zip archive, whose name stands at byte 30, is an array.</summary>
    public static bool IsMarked(ReadOnlySpan<byte> start) =>
        start.Length > 30 && start[30..Math.Min(start.Length, 30 + start[26])].EndsWith(".npy"u8);

    public static IEnumerable<MatrixVariable> Variables(Stream stream, InputFile file)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read);
        var npz = new NpzArchive(archive, file);
        if (npz.Has("format") && npz.Has("shape") && npz.Has("data"))
        {
            yield return npz.Sparse();
            yield break;
        }
        foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => entry.Name.EndsWith(Suffix, StringComparison.Ordinal)))
        {
            using Stream content = entry.Open();
            yield return new NpyArray(new(content, entry.Length, file)).AsVariable(entry.FullName[..^Suffix.Length]);
        }
    }

    private MatrixVariable Sparse()
    {
        int[] shape = Array.ConvertAll(Numbers("shape"), SparseMatrix.Index);
        if (shape.Length != 2)
            return MatrixVariable.Unreadable("", "the sparse array does not have 2 dimensions. Save it with numpy.save.");
        return MatrixVariable.Of(
            "", shape, (place, rows, columns) => new SparseMatrix(place, rows, columns, Entries(rows, columns)));
    }

    private IEnumerable<MatrixEntry> Entries(int rows, int columns)
    {
        (int[] shape, double[] data) = Read("data", array => (array.Shape, array.ReadPart(file)));
        return (Read("format", array => array.ReadWord()), shape) switch
        {
            ("csr", [_]) => Blocks(data, rows, height: 1, width: 1),
            ("csc", [_]) => Blocks(data, columns, height: 1, width: 1)
                .Select(each => each with { Row = each.Column, Column = each.Row }),
            ("bsr", [_, > 0 and var height, > 0 and var width]) => Blocks(data, rows / height, height, width),
            ("coo", [_]) => Coordinates(data),
            ("dia", [var diagonals, var length]) => Diagonals(data, diagonals, length, rows, columns),
            _ => throw new InvalidDataException("the sparse format is none of csr, csc, coo, bsr and dia"),
        };
    }

    // Compressed rows are block rows whose blocks hold one number.
    private IEnumerable<MatrixEntry> Blocks(double[] data, int blockRows, int height, int width)
    {
        double[] indices = Numbers("indices");
        int size = data.Length == 0 ? 1 : height * width;
        int blocks = Math.Min(indices.Length, data.Length / size);
        foreach ((int row, int block) in SparseMatrix.Compressed(Numbers("indptr"), blockRows, blocks))
        {
            for (int cell = 0; cell < size; cell++)
            {
                int column = SparseMatrix.Index((indices[block] * width) + (cell % width));
                yield return new((row * height) + (cell / width), column, data[(block * size) + cell]);
            }
        }
    }

    private IEnumerable<MatrixEntry> Coordinates(double[] data)
    {
        double[] places = Has("coords") ? Numbers("coords") : [.. Numbers("row"), .. Numbers("col")];
        if (places.Length != 2L * data.Length)
            throw new InvalidDataException("the coordinates do not fit the number of entries");
        return data.Select(
            (value, at) => new MatrixEntry(SparseMatrix.Index(places[at]), SparseMatrix.Index(places[data.Length + at]), value));
    }

    // Each diagonal is stored under the columns that it crosses, with padding where it lies outside the matrix.
    private IEnumerable<MatrixEntry> Diagonals(double[] data, int diagonals, int length, int rows, int columns)
    {
        double[] offsets = Numbers("offsets");
        if (offsets.Length != diagonals)
            throw new InvalidDataException("the offsets do not fit the number of diagonals");
        for (int at = 0; at < data.Length; at++)
        {
            int column = at % length;
            double row = column - offsets[at / length];
            if (row >= 0 && row < rows && column < columns)
                yield return new(SparseMatrix.Index(row), column, data[at]);
        }
    }

    private bool Has(string name) => archive.GetEntry(name + Suffix) is not null;

    private double[] Numbers(string name) => Read(name, array => array.ReadPart(file));

    private T Read<T>(string name, Func<NpyArray, T> read)
    {
        ZipArchiveEntry entry = archive.GetEntry(name + Suffix) ?? throw new InvalidDataException($"it lacks the array {name}");
        using Stream content = entry.Open();
        return read(new NpyArray(new(content, entry.Length, file)));
    }
}
