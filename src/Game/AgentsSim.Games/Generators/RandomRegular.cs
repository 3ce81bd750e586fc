using System.Runtime.CompilerServices;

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
        int[] ends = ShuffledEnds(agents, degree, key);
        var present = new LinkTable(agents, degree, ends);
        HashSet<Pair> repeated = present.DropRepeats(), seen = [];
        List<Pair> sound = new(ends.Length / 2), faulty = [];
        for (int end = 0; end < ends.Length; end += 2)
        {
            var pair = new Pair(ends[end], ends[end + 1]);
            (pair.Low != pair.High && (!repeated.Contains(pair) || seen.Add(pair)) ? sound : faulty).Add(pair);
        }
        return faulty.TrueForAll(pair => Mend(pair, sound, present, key)) ? sound : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] ShuffledEnds(int agents, int degree, RandomKey key)
    {
        var ends = new int[agents * degree];
        for (int end = 0; end < ends.Length; end++)
        {
            int other = key.Below(end + 1, end);
            ends[end] = ends[other];
            ends[other] = end / degree;
        }
        return ends;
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
    private sealed class LinkTable
    {
        // The higher agent of a pair is never 0, so that marks a free place.
        private readonly int[] higher;
        private readonly int degree;

        // Looking for repeats on the way would make each visit wait for the one before.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public LinkTable(int agents, int degree, int[] ends)
        {
            (higher, this.degree) = (new int[agents * degree], degree);
            int[] filled = new int[agents];
            for (int end = 0; end < ends.Length; end += 2)
            {
                var pair = new Pair(ends[end], ends[end + 1]);
                if (pair.Low != pair.High)
                    higher[(pair.Low * degree) + filled[pair.Low]++] = pair.High;
            }
        }

        /// <summary>Keeps one of each pair, and returns those that there were more of.</summary>
        public HashSet<Pair> DropRepeats()
        {
            HashSet<Pair> repeated = [];
            for (int low = 0; low * degree < higher.Length; low++)
            {
                Span<int> row = higher.AsSpan(low * degree, degree);
                for (int place = 1; place < degree && row[place] != 0; place++)
                {
                    if (!row[..place].Contains(row[place]))
                        continue;
                    repeated.Add(new(low, row[place]));
                    row[place] = 0;
                }
            }
            return repeated;
        }

        public bool Contains(Pair pair) => Row(pair).Contains(pair.High);

        public void Add(Pair pair) => Replace(pair, 0, pair.High);

        public void Remove(Pair pair) => Replace(pair, pair.High, 0);

        private Span<int> Row(Pair pair) => higher.AsSpan(pair.Low * degree, degree);

        private void Replace(Pair pair, int old, int value) => Row(pair)[Row(pair).IndexOf(old)] = value;
    }
}
