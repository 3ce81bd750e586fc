using System.Text;

namespace AgentsSim.Tables.Matrices;

/// <summary>One variable of a MAT-file: a dense or sparse matrix, or a struct whose fields may be such.</summary>
/// <param name="bytes">The variable's element, after its tag.</param>
/// <param name="admit">Called before more than a header is read. Throws if the variable unpacks past the limit.</param>
internal sealed class MatArray(ByteReader bytes, Action admit)
{
    private const uint Matrix = 14;
    private const uint ComplexFlag = 0x800, LogicalFlag = 0x200;
    private const int DeepestNesting = 20;

    // Of the parts that follow each other, all but the last are padded. A writer may leave out the last one's padding.
    private long nextPart;

    private enum ArrayClass : byte
    {
        Cell = 1,
        Struct = 2,
        Char = 4,
        Sparse = 5,
        Double = 6,
        UInt64 = 15,
        Opaque = 17,
    }

    public IEnumerable<MatrixVariable> Read(uint type, long length) => Read(type, length, field: null, depth: 0);

    private IEnumerable<MatrixVariable> Read(uint type, long length, string? field, int depth)
    {
        if (type != Matrix)
            throw new InvalidDataException("an element is not an array");
        if (length == 0)
            return [];
        uint flags = (uint)ReadNumbers(header: true).FirstOrDefault();
        var kind = (ArrayClass)(flags & 0xff);
        int[] shape = kind == ArrayClass.Opaque ? [] : Array.ConvertAll(ReadNumbers(header: true), SparseMatrix.Index);
        string own = Encoding.UTF8.GetString(ReadText()), name = field ?? own;
        // MATLAB keeps the contents of its objects in a last array without a name.
        if (name == "")
            return [];
        if (kind == ArrayClass.Struct && shape is [1, 1] && depth < DeepestNesting)
            return Fields(name, depth);
        if (Unfit(kind, flags) is { } why)
            return [MatrixVariable.Unreadable(name, why)];
        return [MatrixVariable.Of(name, shape, (place, rows, columns) =>
        {
            admit();
            return kind == ArrayClass.Sparse ? ReadSparse(place, rows, columns, flags) : ReadDense(place, rows, columns);
        })];
    }

    private static string? Unfit(ArrayClass kind, uint flags) => kind switch
    {
        ArrayClass.Cell => "it is a cell array. Make it a matrix with cell2mat, or save the cell that you need.",
        ArrayClass.Struct => "it is an array of structs. Save the matrix that you need as a variable of its own.",
        ArrayClass.Char => "it is text, not a matrix of numbers. Name another variable.",
        < ArrayClass.Sparse or > ArrayClass.UInt64 =>
            "it is a MATLAB object. Save adjacency(G, 'weighted') for a graph, or table2array(T) for a table.",
        _ when (flags & ComplexFlag) != 0 => "its numbers are complex. Save the real part or the magnitudes.",
        _ => null,
    };

    private IEnumerable<MatrixVariable> Fields(string owner, int depth)
    {
        admit();
        int width = ReadNumbers(header: true) is [var stated] ? SparseMatrix.Index(stated) : 0;
        foreach (byte[] padded in ReadText().Chunk(Math.Max(width, 1)))
        {
            string name = Encoding.UTF8.GetString(padded).Split('\0')[0];
            (uint type, long length) = ReadTag();
            (long end, nextPart) = (nextPart, bytes.Position);
            foreach (MatrixVariable variable in Read(type, length, $"{owner}.{name}", depth + 1))
                yield return variable;
            nextPart = end;
        }
    }

    private DenseMatrix ReadDense(string place, int rows, int columns)
    {
        double[] values = ReadNumbers();
        return values.Length == (long)rows * columns
            ? new(place, rows, columns, values, byColumns: true)
            : throw new InvalidDataException("the numbers do not fit the size of the matrix");
    }

    private SparseMatrix ReadSparse(string place, int rows, int columns, uint flags)
    {
        double[] indices = ReadNumbers(), starts = ReadNumbers();
        // MATLAB labels the bytes of a logical matrix as doubles. They are all true anyway.
        double[]? values = (flags & LogicalFlag) == 0 ? ReadNumbers() : null;
        IEnumerable<MatrixEntry> entries =
            from entry in SparseMatrix.Compressed(starts, columns, Math.Min(indices.Length, values?.Length ?? int.MaxValue))
            select new MatrixEntry(SparseMatrix.Index(indices[entry.At]), entry.Line, values?[entry.At] ?? 1);
        return new(place, rows, columns, entries);
    }

    // Whole numbers may be stored in a smaller type than the array's class.
    private double[] ReadNumbers(bool header = false)
    {
        const int LongestShape = 1024;
        (uint code, long length) = ReadTag();
        NumberType type = code switch
        {
            1 => new('i', 1),
            2 => new('u', 1),
            3 => new('i', 2),
            4 => new('u', 2),
            5 => new('i', 4),
            6 => new('u', 4),
            7 => new('f', 4),
            9 => new('f', 8),
            12 => new('i', 8),
            13 => new('u', 8),
            _ => throw new InvalidDataException("a type of number is not known"),
        };
        return header && length > LongestShape
            ? throw new InvalidDataException("a header is too long")
            : bytes.ReadNumbers(type, length / type.Size);
    }

    private byte[] ReadText() => bytes.ReadBytes(ReadTag().Length);

    // A part of up to four bytes shares eight with its tag, whose upper half then gives the length.
    private (uint Type, long Length) ReadTag()
    {
        bytes.SkipTo(nextPart);
        uint first = bytes.ReadUInt32();
        bool small = first > ushort.MaxValue;
        long length = small ? first >> 16 : bytes.ReadUInt32();
        nextPart = bytes.Position + (small ? 4 : (length + 7) / 8 * 8);
        return (first & ushort.MaxValue, length);
    }
}
