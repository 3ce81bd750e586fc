using System.Net;
using System.Text;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>GML as a stream of key and value pairs, where a value is a word, a string or a list of further pairs.</summary>
internal sealed class GmlTokens(TextFile text) : IDisposable
{
    private readonly TextReader reader = text.Open();
    private readonly StringBuilder token = new();
    private int depth;

    public long Line { get; private set; } = 1;

    /// <summary>
    /// The pairs of the list just opened, or of the whole file, with keys in lower case. A null value opens a list, which
    /// is skipped unless the caller asks for its pairs in turn.
    /// </summary>
    public IEnumerable<(string Key, string? Value)> Pairs()
    {
        for (int level = depth; NextPair() is { } pair;)
        {
            yield return pair;
            while (depth > level)
                NextPair();
        }
    }

    public void Dispose() => reader.Dispose();

    private (string Key, string? Value)? NextPair()
    {
        int next = SkipBlanks();
        if (next < 0)
            return depth == 0 ? null : throw Error("the file ends inside a list. Copy it again, or add the missing ].");
        if (next == ']')
        {
            reader.Read();
            return --depth >= 0 ? null : throw Error("this ] closes nothing. Remove it.");
        }
        string key = next is '[' or '"' ? $"{(char)next}" : Word();
        if (!char.IsLetter(key[0]) && key[0] != '_')
            throw Error($"{Wording.Quote(key)} stands where a key should. Give each key one value, with text in quotes.");
        return (key.ToLowerInvariant(), SkipBlanks() switch
        {
            '[' => OpenList(),
            '"' => Quoted(),
            < 0 or ']' => throw Error($"the key {Wording.Quote(key)} has no value. Add one."),
            _ => Word(),
        });
    }

    private string? OpenList()
    {
        reader.Read();
        return ++depth <= SafeXml.DeepestNesting ? null : throw Error(SafeXml.TooDeep);
    }

    private string Word()
    {
        token.Clear();
        while (reader.Peek() is >= 0 and not ('[' or ']' or '"') and var next && !IsBlank(next))
            token.Append((char)reader.Read());
        return token.ToString();
    }

    private string Quoted()
    {
        long opened = Line;
        token.Clear();
        reader.Read();
        for (int next; (next = Read()) != '"'; token.Append((char)next))
        {
            if (next < 0)
                throw text.File.Error(opened, "a quote is never closed. Close it.");
        }
        return WebUtility.HtmlDecode(token.ToString());
    }

    private int SkipBlanks()
    {
        for (bool inComment = false; ; Read())
        {
            int next = reader.Peek();
            inComment = next == '#' || (inComment && next is not ('\r' or '\n'));
            if (next < 0 || !(inComment || IsBlank(next)))
                return next;
        }
    }

    private int Read()
    {
        int next = reader.Read();
        if (next == '\n' || (next == '\r' && reader.Peek() != '\n'))
            Line++;
        return next;
    }

    private static bool IsBlank(int c) => NameText.IsBlank((char)c);

    private InputException Error(string message) => text.File.Error(Line, message);
}
