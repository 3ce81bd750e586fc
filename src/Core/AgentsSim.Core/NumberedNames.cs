using System.Collections;

namespace AgentsSim.Core;

/// <summary>The default ids 1 … N, without a million strings for a million agents.</summary>
public sealed class NumberedNames(int count) : IReadOnlyList<string>
{
    public int Count => count;

    public string this[int index] => (index + 1).ToString(CultureInfo.InvariantCulture);

    public static bool Match(IReadOnlyList<string> names) =>
        names is NumberedNames || names.SequenceEqual(new NumberedNames(names.Count));

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
