using System.Text.RegularExpressions;
using AgentsSim.Common;

namespace AgentsSim.Tables;

/// <summary>How a text table is laid out, as its first lines show.</summary>
/// <param name="Delimiter">A space stands for any run of spaces and tabs.</param>
/// <param name="PreambleLines">The comments and blank lines above the first row.</param>
/// <param name="Comments">The last of those comments, without their marks.</param>
public sealed partial record TextLayout(char Delimiter, int PreambleLines, IReadOnlyList<string> Comments)
{
    private const int SampleLines = 60;
    private const int SampledOfLine = 2000;
    private const int KeptComments = 50;

    // In order of preference: a comma also turns up in numbers and in names, and a space nearly everywhere.
    private const string Candidates = "\t;|, ";

    public static TextLayout Detect(TextFile text, TableOptions options, DecimalMark? mark)
    {
        char? delimiter = Chosen(options);
        var comments = new Queue<string>();
        List<string> sample = [];
        int preamble = 0;
        using TextReader reader = text.OpenLines();
        while (sample.Count < SampleLines && reader.ReadLine() is { } line)
        {
            ReadOnlySpan<char> content = NameText.Trim(line);
            char? hint = sample.Count == 0 ? ExcelHint(line) : null;
            delimiter ??= hint;
            if (hint is null && !content.IsEmpty && !IsPlainComment(content))
            {
                sample.Add(Abridge(line));
            }
            else if (sample.Count == 0)
            {
                preamble++;
                if (content is ['#' or '%', ..])
                    comments.Enqueue(content.TrimStart("#% ").ToString());
                if (comments.Count > KeptComments)
                    comments.Dequeue();
            }
        }
        return new(delimiter ?? Likeliest(sample, mark), preamble, [.. comments]);
    }

    /// <summary>In a delimited file, a line such as <c>#tag,other</c> is a row: names may start with a comment's mark.</summary>
    public static bool IsComment(ReadOnlySpan<char> line, char delimiter) =>
        IsPlainComment(line) || (line is ['#' or '%', ..] && (delimiter == ' ' || !line.Contains(delimiter)));

    public string[] Split(string line) => Split(line, Delimiter);

    private static bool IsPlainComment(ReadOnlySpan<char> line) =>
        line is ['#' or '%'] or ['#' or '%', ' ' or '#' or '%' or '-' or '=', ..] or ['`', '`', '`', ..]
        || (line is ['<', ..] && TntpMetadata().IsMatch(line));

    private static char? ExcelHint(string line) =>
        line.Trim('"') is [_, _, _, '=', var mark, ..] hint && hint.StartsWith("sep", StringComparison.OrdinalIgnoreCase)
            && CanDelimit(mark)
            ? mark
            : null;

    private static char? Chosen(TableOptions options) => options.Delimiter?.ToLowerInvariant() switch
    {
        null => null,
        "comma" => ',',
        "semicolon" => ';',
        "tab" or "\\t" => '\t',
        "space" => ' ',
        [var mark] when CanDelimit(mark) => mark,
        _ => throw new InputException($"{options.Names.Of("delimiter", options.Delimiter)} cannot be used. " +
            "Give comma, semicolon, tab, space or one punctuation mark."),
    };

    private static bool CanDelimit(char mark) =>
        mark == '\t' || (mark is >= ' ' and <= '~' and not ('"' or '#') && !char.IsAsciiLetterOrDigit(mark));

    // What stands in quotes, in a comment or in the dictionary that networkx appends says nothing about the delimiter.
    private static string Abridge(string line)
    {
        string[] parts = line[..Math.Min(line.Length, SampledOfLine)].Split('"');
        string bare = string.Concat(parts.Select((part, i) => i % 2 == 0 ? part : "\"")).Split(" # ")[0];
        int dictionary = bare.IndexOf("{'", StringComparison.Ordinal);
        return dictionary < 0 ? bare : bare[..(dictionary + 1)];
    }

    private static char Likeliest(List<string> sample, DecimalMark? mark)
    {
        bool commasAreDecimal = mark == DecimalMark.Comma
            ? !sample.Any(
                line => line.Contains("\",", StringComparison.Ordinal) || line.Contains(",\"", StringComparison.Ordinal))
            : IsOneColumnOfNumbers(sample);
        (char best, int fit) = Candidates.Where(candidate => candidate != ',' || !commasAreDecimal)
            .Select(candidate => (candidate, Fit: sample.Sum(line => Fit(line, candidate))))
            .MaxBy(each => each.Fit);
        // Where nothing else splits a line, rows of words are the table, unless they are titles above a column of numbers.
        bool isWords = fit == 0 && sample.Exists(line => Split(line, ' ').Length > 1)
            && !sample.Exists(line => NumberText.IsNumber(line.Trim()));
        return isWords ? ' ' : best;
    }

    private static bool IsOneColumnOfNumbers(List<string> sample)
    {
        List<string> body =
            [.. sample.Select(line => line.Trim()).SkipWhile(line => !NumberText.IsNumber(line) && !line.Contains(','))];
        return body.All(line => NumberText.IsNumber(line)) && body.Any(line => !line.Contains(','));
    }

    // A delimiter that splits a line earns a point, and two more if the cells hold no trace of another delimiter. Titles
    // are full of spaces, so those count only in a line that has a number, a quoted cell or just the two words of a link.
    private static int Fit(string line, char delimiter)
    {
        string[] cells = Split(line, delimiter);
        bool isProse = delimiter == ' ' && cells.Length > 2
            && !cells.Any(cell => cell is "\"" or "{" or "{}" || NumberText.IsNumber(cell));
        if (cells.Length < 2 || isProse)
            return 0;
        return cells.Any(HoldsSeveralCells) ? 1 : 3;
    }

    private static bool HoldsSeveralCells(string cell)
    {
        if (NumberText.IsNumber(cell))
            return false;
        string[] words = Split(cell, ' ');
        return cell.AsSpan().ContainsAny("\t;|,")
            || (words.Length > 1 && NumberText.IsNumber(words[^1]) && (words.Length > 2 || NumberText.IsNumber(words[0])));
    }

    private static string[] Split(string line, char delimiter) => delimiter == ' '
        ? line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
        : line.Split(delimiter, StringSplitOptions.TrimEntries);

    // The lines above a transport network in the format TNTP.
    [GeneratedRegex("^<(NUMBER OF [A-Z]+|FIRST THRU NODE|ORIGINAL HEADER|END OF METADATA)>")]
    private static partial Regex TntpMetadata();
}
