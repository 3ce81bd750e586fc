using Fastenshtein;

namespace AgentsSim.Core;

/// <summary>Suggests what a mistyped name meant.</summary>
public static class Spelling
{
    // No name of ours is longer, and the distance costs time in proportion to the length.
    private const int LongestCompared = 200;

    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        var distance = new Levenshtein(typed[..Math.Min(typed.Length, LongestCompared)].ToLowerInvariant());
        return known.MinBy(name => distance.DistanceFrom(name.ToLowerInvariant()));
    }
}
