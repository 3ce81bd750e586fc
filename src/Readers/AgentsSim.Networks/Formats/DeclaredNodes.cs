using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>The nodes of a format that declares them by id, before or after the links. They keep the file's order.</summary>
internal sealed class DeclaredNodes(NetworkDraft draft)
{
    private readonly NameIndex ids = new();
    private readonly List<long> firstLines = [];
    private readonly Dictionary<int, int> places = [];
    private readonly List<string> declaredIds = [];
    private readonly List<string?> labels = [];

    /// <summary>Labels as names where they tell the nodes apart, else ids.</summary>
    public static string[] NamesOf(IReadOnlyList<string> ids, IReadOnlyList<string?> labels, NetworkDraft draft)
    {
        string[] names = [.. ids.Select((id, node) => Clean(labels[node]) is [_, ..] label ? label : Clean(id))];
        HashSet<string> seen = [], shared = [.. names.Where(name => !seen.Add(name))];
        if (shared.Count == 0)
            return names;
        string[] distinct = [.. names.Select((name, node) => shared.Contains(name) ? $"{name} ({ids[node]})" : name)];
        // Labels that most nodes share are classes, not names.
        bool useIds = 2 * seen.Count <= names.Length || distinct.Distinct().Count() < names.Length;
        string remedy = useIds ? "ids serve as names" : "their ids were added";
        draft.Warn($"several nodes share the label {Wording.List(shared)}, so {remedy}.");
        return useIds ? [.. ids] : distinct;
    }

    /// <summary>The number to give a link that ends at this node.</summary>
    public int Refer(string? id, string role, long line)
    {
        ReadOnlySpan<char> clean = NameText.Tidy(id);
        if (clean.IsEmpty)
            throw draft.File.Error(line, $"the {role} is missing. Add it.");
        int number = ids.Add(clean);
        if (number == firstLines.Count)
            firstLines.Add(line);
        return number;
    }

    /// <summary>Returns the node's place, for <see cref="Label"/>.</summary>
    public int Declare(string? id, long line)
    {
        int number = Refer(id, "node's id", line);
        if (!places.TryAdd(number, labels.Count))
            throw draft.File.Error(line, $"a second node has the id {Wording.Quote(id)}. Give each node its own.");
        declaredIds.Add(ids.Names[number]);
        labels.Add(null);
        return labels.Count - 1;
    }

    public void Label(int place, string? label) => labels[place] = label;

    /// <summary>An edge may spell an id in another way, as 3.0 for 3. Nodes that are declared apart stay apart.</summary>
    public AgentOrder Order()
    {
        int[] order = new int[ids.Count];
        NameIndex? plainIds = null;
        List<int> plainPlaces = [];
        for (int number = 0; number < order.Length; number++)
        {
            if (places.TryGetValue(number, out order[number]))
                continue;
            plainIds ??= PlainIds(plainPlaces);
            int plain = plainIds.Add(NameText.Clean(ids.Names[number]));
            if (places.Count > 0 && plain >= plainPlaces.Count)
            {
                throw draft.File.Error(firstLines[number], $"an edge ends at {Wording.Quote(ids.Names[number])}, which is no " +
                    "node's id. Add the node, or correct the edge.");
            }
            order[number] = places.Count > 0 ? plainPlaces[plain] : plain;
        }
        return new(places.Count > 0 ? NamesOf(declaredIds, labels, draft) : plainIds?.Names ?? [], order);
    }

    private static string Clean(string? name) =>
        NameText.Clean(name) is var clean && clean.SequenceEqual(name) ? name ?? "" : clean.ToString();

    private NameIndex PlainIds(List<int> plainPlaces)
    {
        var plain = new NameIndex();
        for (int place = 0; place < declaredIds.Count; place++)
        {
            if (plain.Add(NameText.Clean(declaredIds[place])) == plainPlaces.Count)
                plainPlaces.Add(place);
        }
        return plain;
    }
}
