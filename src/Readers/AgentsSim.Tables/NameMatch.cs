using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Pairs two lists of names: exactly where it can, then ignoring letter case, spaces and punctuation.</summary>
/// <param name="Places">For each wanted name, its place among the offered ones, or −1.</param>
/// <param name="Missing">The wanted names that are not offered.</param>
/// <param name="Unused">The places of the offered names that are not wanted.</param>
/// <param name="Loose">The wanted names whose partners are spelled differently.</param>
public sealed record NameMatch(int[] Places, List<string> Missing, List<int> Unused, List<string> Loose)
{
    public bool IsComplete => Missing.Count == 0 && Unused.Count == 0;

    public static NameMatch Of(IReadOnlyList<string> wanted, IReadOnlyList<string> offered)
    {
        Dictionary<string, int> exact = new(offered.Count);
        for (int place = 0; place < offered.Count; place++)
            exact.TryAdd(offered[place], place);
        int[] places = [.. wanted.Select(name => exact.Remove(name, out int place) ? place : -1)];

        ILookup<string, int> spare = exact.Values.ToLookup(place => LooseKey(offered[place]));
        List<string> loose = [];
        IEnumerable<int> unpaired = Enumerable.Range(0, places.Length).Where(i => places[i] < 0);
        foreach (IGrouping<string, int> lacking in unpaired.ToLookup(i => LooseKey(wanted[i])))
        {
            if (lacking.Count() == 1 && spare[lacking.Key].Count() == 1)
            {
                places[lacking.First()] = spare[lacking.Key].First();
                loose.Add(wanted[lacking.First()]);
            }
        }
        return new(
            places, [.. wanted.Where((_, i) => places[i] < 0)], [.. Enumerable.Range(0, offered.Count).Except(places)], loose);
    }

    /// <summary>Numbers keep their punctuation, or 1.1 would pass for 11.</summary>
    public static string LooseKey(string name) => name.Any(char.IsLetter) ? NameText.Key(name) : name;

    /// <summary>Whether the names only count the rows, from 0 as pandas does or from 1 as R does.</summary>
    public static bool AreCounting(IEnumerable<string> names)
    {
        long? start = null;
        return names.Select((name, place) => NumberText.TryParseId(name, out long id) ? id - place : -1)
            .All(offset => offset is 0 or 1 && offset == (start ??= offset));
    }

    /// <summary>Names what each side lacks, for a message.</summary>
    public string Describe(IReadOnlyList<string> offered, string wantedSide, string offeredSide)
    {
        List<string> unused = [.. Unused.Select(place => offered[place])];
        List<string> parts = [];
        if (Missing.Count > 0)
            parts.Add($"only in {wantedSide}: {Wording.List(Missing)}");
        if (unused.Count > 0)
            parts.Add($"only in {offeredSide}: {Wording.List(unused)}");
        string hint = Missing is [string first, ..] && unused.Count is > 0 and < 1000 && first.Any(char.IsLetter)
            ? $" Is {Wording.Quote(Spelling.Nearest(first, unused))} meant to be {Wording.Quote(first)}?"
            : "";
        return $"the names differ; {string.Join("; ", parts)}.{hint}";
    }
}
