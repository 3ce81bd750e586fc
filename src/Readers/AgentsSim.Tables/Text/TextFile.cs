using System.Text;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>
/// A file that is known to be text in a known encoding. All decoding lives here. The whole file is checked once, in
/// constant memory, so that its readers meet no encoding error halfway.
/// </summary>
public sealed class TextFile
{
    /// <summary>The most characters in a line of a table. It is the CSV library's own limit.</summary>
    public const int LongestLine = 16_000_000;

    /// <summary>The most characters that <see cref="ReadStart"/> gives.</summary>
    public const int StartLength = 1 << 16;

    private const int LongestString = 1_000_000_000;
    private const int BufferSize = 1 << 16;

    private readonly Encoding encoding;
    private long length;
    private long longestLine;

    private TextFile(InputFile file, Encoding encoding) => (File, this.encoding) = (file, encoding);

    public InputFile File { get; }

    /// <summary>Without <paramref name="warn"/>, a code page is never assumed.</summary>
    public static string ReadAllText(string path, Action<string>? warn = null) =>
        Inspect(InputFile.Open(path), options: null, warn).ReadToEnd();

    public static TextReader Open(string path) => Inspect(InputFile.Open(path), options: null, warn: null).Open();

    public static TextFile Inspect(InputFile file, TableOptions? options, Action<string>? warn)
    {
        if (file.Kind != FileKind.Text)
            throw file.Error("it is a workbook or another binary file, where a text file is needed. Check the path.");
        Encoding? chosen = options?.Encoding is not { } name ? null : TextEncodings.Named(name) ?? throw new InputException(
            $"{options.Names.Of("encoding", name)} is not a known encoding. " +
            "Use a name such as utf-8, windows-1252 or shift_jis.");
        Encoding? known = TextEncodings.MarkedBy(file.Start) ?? chosen ?? TextEncodings.DeclaredBy(file.Start);
        var text = new TextFile(file, known ?? TextEncodings.Utf8);
        if (text.Decodes(_ => true))
            return text;

        long line = text.FirstLineWith('\ufffd');
        string fix = options is null
            ? "Save the file as UTF-8."
            : $"Save the file as UTF-8, or name its code page, as in {options.Names.Of("encoding", "windows-1250")}.";
        if (known is null && warn is not null)
        {
            var western = new TextFile(file, TextEncodings.Named("windows-1252")!);
            if (western.Decodes(TextEncodings.LooksWestern))
            {
                warn($"{file.Path}, line {line}: the encoding is not UTF-8, so it was read as Windows-1252. " +
                    $"Names look wrong? {fix}");
                return western;
            }
        }
        throw file.Error(line, $"the text is not in the encoding {text.encoding.WebName.ToUpperInvariant()}. {fix}");
    }

    public TextReader Open() => Open(encoding);

    /// <summary>For readers that hold a line at a time.</summary>
    public TextReader OpenLines() => longestLine <= LongestLine
        ? Open()
        : throw File.Error($"a line is longer than the limit of {Wording.Count(LongestLine, "character")}. " +
            "Use the long layout for a log, and an edge list for a network.");

    public string ReadToEnd()
    {
        if (length > LongestString)
            throw File.Error($"it is longer than the limit of {Wording.Count(LongestString, "character")}. Check the path.");
        using TextReader reader = Open();
        return reader.ReadToEnd();
    }

    /// <summary>Enough of the text to tell its format, from the first character that is not blank.</summary>
    public string ReadStart()
    {
        using TextReader reader = Open();
        char[] start = new char[Math.Min(length, StartLength)];
        return start.AsSpan(0, reader.ReadBlock(start)).TrimStart().TrimStart('\ufeff').ToString();
    }

    private StreamReader Open(Encoding chosen) =>
        new(File.OpenRead(), chosen, detectEncodingFromByteOrderMarks: false, BufferSize);

    private bool Decodes(Func<ReadOnlySpan<char>, bool> plausible)
    {
        using TextReader reader = Open();
        char[] buffer = new char[BufferSize];
        long lineStart = 0;
        try
        {
            for (int read; (read = reader.Read(buffer)) > 0; length += read)
            {
                ReadOnlySpan<char> block = buffer.AsSpan(0, read);
                if (block.Contains('\0'))
                {
                    throw File.Error(
                        FirstLineWith('\0'), "it holds a NUL byte, so it is damaged or is not text. Export it again as UTF-8.");
                }
                if (!plausible(block))
                    return false;
                // Lines that lie inside one block are short enough to overlook.
                int firstEnd = block.IndexOfAny('\r', '\n');
                longestLine = Math.Max(longestLine, length + (firstEnd < 0 ? read : firstEnd) - lineStart);
                if (firstEnd >= 0)
                    lineStart = length + block.LastIndexOfAny('\r', '\n') + 1;
            }
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private long FirstLineWith(char sought)
    {
        var lenient = (Encoding)encoding.Clone();
        lenient.DecoderFallback = new DecoderReplacementFallback("\ufffd");
        using TextReader reader = Open(lenient);
        long line = 1;
        for (int previous = 0, next; (next = reader.Read()) >= 0 && next != sought; previous = next)
        {
            if (next == '\r' || (next == '\n' && previous != '\r'))
                line++;
        }
        return line;
    }
}
