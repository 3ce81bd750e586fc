using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>
/// Lines of words with any run of spaces and tabs between them, as in SNAP, Pajek and Matrix Market files. A word in
/// quotes may hold spaces. Blank lines and comments are passed over.
/// </summary>
public sealed class SpacedRows(TextFile source) : RowSource
{
    private readonly TextReader reader = source.OpenLines();
    private readonly List<Range> words = [];

    /// <summary>The whole line.</summary>
    public string Text { get; private set; } = "";

    public override bool MoveNext()
    {
        while (reader.ReadLine() is { } line)
        {
            Line++;
            ReadOnlySpan<char> content = NameText.Trim(line);
            if (content.IsEmpty)
                continue;
            if (TextLayout.IsComment(content, ' '))
            {
                if (Count > 0 && content is ['#', var next, ..] && char.IsLetter(next))
                    DoubtfulComment ??= Line;
                continue;
            }
            Text = content.Length == line.Length ? line : content.ToString();
            Split();
            return true;
        }
        return false;
    }

    public override void Dispose() => reader.Dispose();

    protected override ReadOnlySpan<char> Cell(int column)
    {
        ReadOnlySpan<char> word = Text.AsSpan(words[column]);
        if (word is not ['"', .. var inner, '"'])
            return word;
        return NameText.Trim(inner.Contains('"') ? inner.ToString().Replace("\\\"", "\"", StringComparison.Ordinal) : inner);
    }

    private void Split()
    {
        words.Clear();
        for (int start = 0; start < Text.Length; start++)
        {
            if (IsGap(start))
                continue;
            if (Text[start] == '#' && IsGap(start + 1))
                break;
            int end = Text[start] == '"' ? ClosingQuote(start) : start;
            while (!IsGap(end))
                end++;
            words.Add(start..end);
            start = end;
        }
        (Count, StartsQuoted) = (words.Count, Text[0] == '"');
    }

    private int ClosingQuote(int opening)
    {
        for (int at = Text.IndexOf('"', opening + 1); at >= 0; at = Text.IndexOf('"', at + 1))
        {
            if (IsGap(at + 1) && (Text[at - 1] != '\\' || Text.IndexOf('"', at + 1) < 0))
                return at;
        }
        throw source.File.Error(Line, $"a quote is not closed in {Wording.Quote(Text.AsSpan(opening))}. Close it, or remove it.");
    }

    private bool IsGap(int at) => at >= Text.Length || Text[at] is ' ' or '\t';
}
