using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Numbers names in order of first appearance, without making a string for one that it has seen.</summary>
public sealed class NameIndex
{
    // Ids below this are looked up in an array, which is several times faster than hashing at a million agents.
    private const int SmallIds = 1 << 24;

    private readonly List<string> names = [];
    private readonly NameSlots byText = new();

    // Holds each number plus one, so that zero means unseen.
    private int[] bySmallId = [];

    public int Count => names.Count;

    public IReadOnlyList<string> Names => names;

    /// <summary>The name's number, new or old.</summary>
    public int Add(ReadOnlySpan<char> name)
    {
        if (NumberText.TryParseId(name, out long id) && id < SmallIds)
        {
            if (id >= bySmallId.Length)
                Array.Resize(ref bySmallId, (int)Math.Min(SmallIds, (2 * id) + 64));
            if (bySmallId[id] == 0)
            {
                names.Add(name.ToString());
                bySmallId[id] = names.Count;
            }
            return bySmallId[id] - 1;
        }
        return byText.NumberOf(name, names);
    }

    /// <summary>The names as numbers, if all of them are whole numbers.</summary>
    public long[]? Ids()
    {
        long[] ids = new long[Count];
        for (int number = 0; number < Count; number++)
        {
            if (!NumberText.TryParseId(names[number], out ids[number]))
                return null;
        }
        return ids;
    }

    /// <summary>The names ascending if all are whole numbers, else as they appeared; and the place of each number.</summary>
    public (string[] Names, int[] Places) Ordered()
    {
        int[] order = [.. Enumerable.Range(0, Count)], places = new int[Count];
        if (Ids() is { } ids)
            Array.Sort(ids, order);
        for (int place = 0; place < Count; place++)
            places[order[place]] = place;
        return (Array.ConvertAll(order, number => names[number]), places);
    }

    /// <summary>A warning about names that differ only in letter case, spaces or punctuation, if there are any.</summary>
    public string? Lookalikes()
    {
        // Sorting hashes is much cheaper than keeping a million keys, and only names that share a hash can be alike.
        string[] texts = [.. names.Where(name => !NumberText.TryParseId(name, out _))];
        int[] hashes = Array.ConvertAll(texts, name => NameMatch.LooseKey(name).GetHashCode(StringComparison.Ordinal));
        int[] sorted = [.. hashes];
        Array.Sort(sorted);
        HashSet<int> shared = [.. sorted.Where((hash, i) => i > 0 && hash == sorted[i - 1])];
        return texts.Where((_, i) => shared.Contains(hashes[i])).GroupBy(NameMatch.LooseKey)
            .Where(alike => alike.Count() > 1)
            .Select(alike => $"{Wording.Quote(alike.First())} and {Wording.Quote(alike.Last())} were read as two agents. " +
                "If they are one, spell them alike.")
            .FirstOrDefault();
    }
}
