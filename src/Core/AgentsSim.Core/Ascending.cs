namespace AgentsSim.Core;

/// <summary>Searches lists that are in the order of their rounds, such as those of events.</summary>
public static class Ascending
{
    /// <summary>How many of the items are of that round or an earlier one.</summary>
    public static int CountUpTo<T>(this IReadOnlyList<T> items, long round, Func<T, int> roundOf)
    {
        int low = 0;
        int high = items.Count;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            if (roundOf(items[middle]) <= round)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>The last item of that round or an earlier one, if there is any.</summary>
    public static T? LastUpTo<T>(this IReadOnlyList<T> items, long round, Func<T, int> roundOf) where T : class
    {
        int count = items.CountUpTo(round, roundOf);
        return count == 0 ? null : items[count - 1];
    }
}
