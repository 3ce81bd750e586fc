namespace AgentsSim.Tables;

/// <summary>Recognizes the files that are not read, to name them and say how to convert them.</summary>
internal static class ForeignFiles
{
    private const string SaveAsVersion7 = "In MATLAB or Octave, load it and save it again with save('FILE.mat', '-v7').";

    /// <summary>The refusal for a file that starts so, or null.</summary>
    public static string? Refusal(ReadOnlySpan<byte> start, string extension)
    {
        bool packed = IsOtherArchive(start);
        bool binary = packed || (start.Contains((byte)0) && TextEncodings.MarkedBy(start) is null);
        return start switch
        {
            _ when start.StartsWith("MATLAB 7.3 MAT-file"u8) =>
                $"it is a MATLAB file of version 7.3 (HDF5), and only versions 5 to 7 are read. {SaveAsVersion7}",
            _ when start.StartsWith("Octave-1-"u8) => $"it is in Octave's own binary format, which is not read. {SaveAsVersion7}",
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] =>
                "it is an HDF5 file, which is not read. Save the matrix with numpy.save, or with save('FILE.mat', '-v7').",
            _ when extension == ".mat" && IsMatlab4(start) =>
                $"it is a MATLAB file of version 4, and only versions 5 to 7 are read. {SaveAsVersion7}",
            _ when start.StartsWith("<stata_dta>"u8) || start is [>= 102 and <= 115, 1 or 2, 1, ..] =>
                "it is a Stata data set (.dta), which is not read. In Stata, run: export delimited using FILE.csv, nolabel",
            _ when binary && extension is ".stswm" or ".spmat" =>
                "it is a binary weighting matrix of Stata, which is not read. In Stata, run: spmatrix export W using FILE.txt",
            _ when start is [(byte)'R', (byte)'D', (byte)'X' or (byte)'A' or (byte)'B', (byte)'2' or (byte)'3', 10 or 13, ..]
                || (packed && extension is ".rda" or ".rdata") =>
                "it is an R workspace (.rda, .RData), which is not read. In R, load() it and run: write.csv(x, \"FILE.csv\")",
            _ when start.StartsWith("X\n\0\0\0"u8) || (packed && extension == ".rds") =>
                "it is a saved R object (.rds), which is not read. In R, run: write.csv(readRDS(\"FILE.rds\"), \"FILE.csv\")",
            _ when start.StartsWith("$FL2"u8) || start.StartsWith("$FL3"u8) =>
                "it is an SPSS data set (.sav), which is not read. In SPSS, export it as CSV.",
            _ when start.StartsWith("HEADER RECORD*******LIB"u8) || (binary && extension == ".sas7bdat") =>
                "it is a SAS data set, which is not read. In SAS, save it as CSV with PROC EXPORT.",
            _ when start.StartsWith("ARROW1\0"u8) =>
                "it is an Arrow (Feather) file, which is not read. Save the table as Parquet or CSV.",
            [0x80, >= 2 and <= 5, ..] =>
                "it is a Python pickle, which is not read. Save its content with to_csv, numpy.save or write_graphml.",
            [0xe2, 0x9b, 0xbe, (byte)' ', (byte)'g', (byte)'t', ..] =>
                "it is in graph-tool's own format (.gt), which is not read. Save it with g.save(\"FILE.graphml\").",
            [(byte)'P', (byte)'K', 3, 4, ..] when extension == ".gephi" =>
                "it is a Gephi project, which is not read. In Gephi, export the graph as GEXF.",
            [0xd0, 0xcf, 0x11, 0xe0, ..] =>
                "it is an old .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV.",
            _ when packed => "it is an archive of a kind that is not read (only gzip is). Unpack it first.",
            _ => null,
        };
    }

    /// <summary>Octave's default format is text. With one dense matrix in it, it is a table under comments.</summary>
    public static string? OctaveRefusal(string start)
    {
        int variables = start.AsSpan().Count("\n# type: ");
        bool isTable = variables == 1 && !start.Contains("\n# nnz: ", StringComparison.Ordinal)
            && !start.Contains("\n# ndims: ", StringComparison.Ordinal);
        return variables == 0 || isTable || !start.Contains("# name: ", StringComparison.Ordinal)
            ? null
            : $"it is in Octave's own text format, of which only a single dense matrix is read. {SaveAsVersion7}";
    }

    // Version 4 has no mark: it starts with a type code below 1053, in either byte order.
    private static bool IsMatlab4(ReadOnlySpan<byte> start) => start is [< 53, 0, 0, 0, ..] or [0, 0, 3 or 4, ..];

    // bzip2, xz, zstd, gzip inside gzip, and tar.
    private static bool IsOtherArchive(ReadOnlySpan<byte> start) =>
        start is [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] or [0xfd, 0x37, 0x7a, ..] or [0x28, 0xb5, 0x2f, 0xfd, ..]
            or [0x1f, 0x8b, ..]
        || (start.Length > 262 && start[256..].StartsWith("\0ustar"u8));
}
