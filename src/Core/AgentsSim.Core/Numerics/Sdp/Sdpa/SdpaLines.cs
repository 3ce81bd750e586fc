using System.Buffers;

namespace AgentsSim.Core.Numerics.Sdp.Sdpa;

/// <summary>The numbers of an SDPA file, line by line, without its comments and punctuation.</summary>
internal sealed class SdpaLines(TextReader text, string path, Action<string> warn)
{
    // Products of three entries must not overflow.
    private const double LargestValue = 1e100;

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t\f\v\u00a0\ufeff\u001a,;(){}[]");
    private static readonly SearchValues<char> CommentMarks = SearchValues.Create("\"*=#%");

    private ReadOnlyMemory<char> rest;

    public int Line { get; private set; }

    public bool AtEndOfLine => rest.IsEmpty;

    /// <summary>Moves to the next line that holds anything. False at the end of the file.</summary>
    public bool NextLine()
    {
        while (text.ReadLine() is { } line)
        {
            Line++;
            if (line.StartsWith("*INTEGER", StringComparison.Ordinal))
                warn($"{path}, line {Line}: integer variables are not supported, so the continuous problem is solved.");
            int comment = line.AsSpan().IndexOfAny(CommentMarks);
            rest = line.AsMemory(0, comment < 0 ? line.Length : comment);
            SkipSeparators();
            if (!AtEndOfLine)
                return true;
        }
        return false;
    }

    /// <summary>In the header, a list may run over several lines.</summary>
    public void RequireMore(string what)
    {
        if (AtEndOfLine && !NextLine())
            throw Error($"the file ends before {what}. Check that it is complete, and in SDPA's sparse format.");
    }

    /// <summary>Ends an item of the header. Words may follow it, as in <c>3 mDIM</c>, but no further number.</summary>
    public void EndItem(string what)
    {
        if (!AtEndOfLine && !char.IsLetter(rest.Span[0]))
            throw Error($"a number too many follows {what}. Check the counts in the header, and write decimals with a point.");
        rest = default;
    }

    public double Number(string what)
    {
        if (AtEndOfLine)
            throw Error($"the line ends before {what}. In the sparse format, an entry is: matrix, block, row, column, value.");
        ReadOnlySpan<char> word = rest.Span.IndexOfAny(Separators) is >= 0 and int end ? rest.Span[..end] : rest.Span;
        rest = rest[word.Length..];
        SkipSeparators();
        if (!TryParse(word, out double value) && !TryParse(WithPlainSpelling(word), out value))
            throw Error($"{what} is '{word[..Math.Min(word.Length, 40)]}'. Write a finite number, or start a comment with *.");
        return Math.Abs(value) <= LargestValue ? value : throw Error($"{what} is past the limit of ±1e100. Rescale the problem.");
    }

    public int Whole(string what, int least, int most)
    {
        double value = Number(what);
        return double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Error(FormattableString.Invariant($"{what} is {value}, but must be a whole number from {least} to {most}."));
    }

    public InputException Error(string message, int? line = null) => new($"{path}, line {Math.Max(1, line ?? Line)}: {message}");

    private static bool TryParse(ReadOnlySpan<char> word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    // Fortran writes 1D-3, and word processors write a true minus sign.
    private static string WithPlainSpelling(ReadOnlySpan<char> word) =>
        word.ToString().Replace('D', 'e').Replace('d', 'e').Replace('\u2212', '-');

    private void SkipSeparators() =>
        rest = rest.Span.IndexOfAnyExcept(Separators) is >= 0 and int start ? rest[start..] : default;
}
