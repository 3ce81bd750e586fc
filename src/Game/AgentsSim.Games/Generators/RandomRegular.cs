namespace AgentsSim.Games.Generators;

/// <summary>
/// Pairs up the agents' link ends at random, then mends each self-link and repeat by swapping ends with a sound link.
/// Drawing again until none occurs would be exactly uniform, but takes about exp(degree²/4) tries.
/// </summary>
internal static class RandomRegular
{
    private const int SwapAttempts = 1000;

    public static IEnumerable<Pair> Pairs(int agents, int degree, RandomKey key)
    {
        if (2 * degree >= agents)
        {
            // Swaps run out of room in a dense graph, so draw the links that it lacks.
            HashSet<Pair> absent = [.. Pairs(agents, agents - 1 - degree, key)];
            return Lattices.Complete(agents).Where(pair => !absent.Contains(pair));
        }
        for (int attempt = 0; ; attempt++)
        {
            if (TryPairs(agents, degree, new RandomKey(key.Bits(attempt))) is { } pairs)
                return pairs;
        }
    }

    private static List<Pair>? TryPairs(int agents, int degree, RandomKey key)
    {
        var ends = new int[agents * degree];
        for (int end = 0; end < ends.Length; end++)
        {
            int other = key.Below(end + 1, end);
            ends[end] = ends[other];
            ends[other] = end / degree;
        }
        List<Pair> sound = new(ends.Length / 2), faulty = [];
        var present = new LinkTable(agents, degree);
        for (int end = 0; end < ends.Length; end += 2)
        {
            var pair = new Pair(ends[end], ends[end + 1]);
            (pair.Low != pair.High && present.Add(pair) ? sound : faulty).Add(pair);
        }
        return faulty.TrueForAll(pair => Mend(pair, sound, present, key)) ? sound : null;
    }

    private static bool Mend(Pair faulty, List<Pair> sound, LinkTable present, RandomKey key)
    {
        bool IsFree(Pair pair) => pair.Low != pair.High && !present.Contains(pair);
        for (int attempt = 1; attempt <= SwapAttempts && sound.Count > 0; attempt++)
        {
            int end = key.Below(2 * sound.Count, sound.Count, attempt);
            Pair partner = sound[end / 2];
            (int near, int far) = end % 2 == 0 ? (partner.Low, partner.High) : (partner.High, partner.Low);
            Pair first = new(faulty.Low, near), second = new(faulty.High, far);
            if (first == second || !IsFree(first) || !IsFree(second))
                continue;
            present.Remove(partner);
            present.Add(sound[end / 2] = first);
            present.Add(second);
            sound.Add(second);
            return true;
        }
        return false;
    }

    // A set of pairs, each in the row of its lower agent: one visit to distant memory, where a hash set takes three.
    private sealed class LinkTable(int agents, int degree)
    {
        // The higher agent of a pair is never 0, so that marks a free place.
        private readonly int[] higher = new int[agents * degree];

        public bool Contains(Pair pair) => Row(pair).Contains(pair.High);

        public bool Add(Pair pair)
        {
            if (Contains(pair))
                return false;
            Replace(pair, 0, pair.High);
            return true;
        }

        public void Remove(Pair pair) => Replace(pair, pair.High, 0);

        private Span<int> Row(Pair pair) => higher.AsSpan(pair.Low * degree, degree);

        private void Replace(Pair pair, int old, int value) => Row(pair)[Row(pair).IndexOf(old)] = value;
    }
}
