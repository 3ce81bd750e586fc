using System.Collections.Immutable;

namespace AgentsSim.Core;

/// <summary>The lines of a <see cref="FileList"/>: the names in their first order, and each one's stamps.</summary>
internal sealed record ListedStamps(ImmutableList<string> Names, ImmutableDictionary<string, ImmutableList<string>> ByName)
{
    public static ListedStamps None { get; } = new([], ImmutableDictionary<string, ImmutableList<string>>.Empty);

    public ImmutableList<string> this[string name] => ByName.GetValueOrDefault(name, []);

    public ListedStamps With(string stamp, string name) =>
        new(ByName.ContainsKey(name) ? Names : Names.Add(name), ByName.SetItem(name, this[name].Add(stamp)));
}
