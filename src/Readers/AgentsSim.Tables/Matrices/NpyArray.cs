using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace AgentsSim.Tables.Matrices;

/// <summary>An array in NumPy's .npy format, versions 1 to 3. Its header is read at once, and its data on demand.</summary>
internal sealed partial class NpyArray
{
    private readonly ByteReader bytes;
    private readonly NumberType type;
    private readonly bool byColumns;

    public NpyArray(ByteReader bytes)
    {
        this.bytes = bytes;
        byte[] start = bytes.ReadBytes(Mark.Length + 2);
        if (!start.AsSpan().StartsWith(Mark) || start[Mark.Length] is < 1 or > 3)
            throw new InvalidDataException("an array does not start as NumPy's do");
        long length = start[Mark.Length] == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(bytes.ReadBytes(2)) : bytes.ReadUInt32();
        string header = Encoding.Latin1.GetString(bytes.ReadBytes(length));

        GroupCollection descr = Find(DescrEntry(), header);
        bytes.BigEndian = descr["order"].Value == ">";
        type = new(descr["kind"].Value[0], descr["size"].Success ? Length(descr["size"]) : 0);
        byColumns = Find(OrderEntry(), header)["fortran"].Success;
        Shape = [.. Find(ShapeEntry(), header)["length"].Captures.Select(Length)];
    }

    public static ReadOnlySpan<byte> Mark => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public int[] Shape { get; }

    private string? Unfit => type.IsReal ? null : type.Kind switch
    {
        'O' => "it holds pickled Python objects. Save a sparse matrix with scipy.sparse.save_npz, " +
            "and anything else after astype(float).",
        'c' => "its numbers are complex. Save the real part or the magnitudes.",
        '[' => "it holds records with named fields. Save them as CSV, or save one field.",
        _ => "it holds text or dates, not numbers. Convert it with astype(float), or save it as CSV.",
    };

    public MatrixVariable AsVariable(string name) => Unfit is { } why
        ? MatrixVariable.Unreadable(name, why)
        : MatrixVariable.Of(
            name, Shape, (place, rows, columns) => new DenseMatrix(place, rows, columns, ReadStored(), byColumns));

    /// <summary>The numbers of one of the arrays that make up a sparse matrix, with the last index running fastest.</summary>
    public double[] ReadPart(InputFile file)
    {
        double[] stored = Unfit is { } why ? throw file.Error(why) : ReadStored();
        if (!byColumns || Shape.Length < 2)
            return stored;
        double[] values = new double[stored.Length];
        for (int at = 0; at < stored.Length; at++)
        {
            int rest = at, place = 0;
            foreach (int length in Shape)
                (place, rest) = ((place * length) + (rest % length), rest / length);
            values[place] = stored[at];
        }
        return values;
    }

    /// <summary>The one ASCII word that the array holds, as bytes or as UTF-32.</summary>
    public string ReadWord()
    {
        byte[] padded = bytes.ReadBytes(type.Size * (type.Kind == 'U' ? 4L : 1));
        return Encoding.ASCII.GetString(Array.FindAll(padded, letter => letter != 0));
    }

    // The product is capped, so that it cannot overflow on its way past the limit.
    private double[] ReadStored() =>
        bytes.ReadNumbers(type, Shape.Aggregate(1L, (count, length) => Math.Min(count * length, int.MaxValue)));

    private static GroupCollection Find(Regex entry, string header) =>
        entry.Match(header) is { Success: true } found ? found.Groups : throw new InvalidDataException("a header is incomplete");

    private static int Length(Capture digits) =>
        (int)Math.Min(long.Parse(digits.Value, CultureInfo.InvariantCulture), int.MaxValue);

    [GeneratedRegex("""['"]descr['"]\s*:\s*(['"](?<order>[<>|=]?)(?<kind>[A-Za-z])(?<size>[0-9]{1,9})?|(?<kind>\[))""")]
    private static partial Regex DescrEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*((?<fortran>True)|False)""")]
    private static partial Regex OrderEntry();

    // Python 2 wrote an L after a long integer.
    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>(?<length>[0-9]{1,18})L?\s*(,\s*|(?=\)))){0,64}\)""")]
    private static partial Regex ShapeEntry();
}
