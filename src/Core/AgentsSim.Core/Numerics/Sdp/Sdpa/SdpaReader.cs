namespace AgentsSim.Core.Numerics.Sdp.Sdpa;

/// <summary>Reads SDPA's sparse format: the number of variables, of blocks, the block sizes, c, and an entry a line.</summary>
public static class SdpaReader
{
    // The Schur matrix then takes 1.8 GB.
    private const int MostVariables = 15_000;
    private const int MostBlocks = 100_000;

    // The solver holds about thirty dense copies of the blocks: 2.4 GB.
    private const int MostPlaces = 10_000_000;
    private const int MostEntries = 20_000_000;
    private const string UseAnother = "Use a solver for large problems, such as CSDP or SDPA.";

    /// <summary><paramref name="path"/> only names the text in messages.</summary>
    public static SdpProblem Read(TextReader text, string path, Action<string> warn, CancellationToken cancel = default)
    {
        var lines = new SdpaLines(text, path, warn);
        int variables = ReadCount(lines, "the number of variables", MostVariables);
        int[] sizes = ReadSizes(lines, ReadCount(lines, "the number of blocks", MostBlocks));
        var cost = new double[variables];
        for (int i = 0; i < variables; i++)
        {
            string what = $"cost {i + 1} of {variables}";
            lines.RequireMore(what);
            cost[i] = lines.Number(what);
        }
        lines.EndItem("the last cost");

        List<Listed>[] listed = ReadEntries(lines, variables, sizes, cancel);
        var blocks = new SdpBlock[sizes.Length];
        for (int b = 0; b < blocks.Length; b++)
        {
            int size = Math.Abs(sizes[b]);
            blocks[b] = new(size, isDiagonal: sizes[b] < 0, WithoutMirrorImages(lines, [.. listed[b]], size));
        }
        return new(cost, blocks);
    }

    private static int ReadCount(SdpaLines lines, string what, int most)
    {
        lines.RequireMore(what);
        int count = lines.Whole(what, 1, int.MaxValue);
        if (count > most)
            throw lines.Error($"{what} is {count}, past the limit of {most}. {UseAnother}");
        lines.EndItem(what);
        return count;
    }

    private static int[] ReadSizes(SdpaLines lines, int count)
    {
        var sizes = new int[count];
        long places = 0;
        for (int b = 0; b < count; b++)
        {
            string what = $"the size of block {b + 1}";
            lines.RequireMore(what);
            long size = sizes[b] = lines.Whole(what, -int.MaxValue, int.MaxValue);
            if (size == 0)
                throw lines.Error($"{what} is 0. Give its number of rows, with a minus sign if it is diagonal.");
            places += size < 0 ? -size : size * size;
            if (places > MostPlaces)
                throw lines.Error($"the blocks have more than the limit of {MostPlaces} places. {UseAnother}");
        }
        lines.EndItem("the last block's size");
        return sizes;
    }

    private static List<Listed>[] ReadEntries(SdpaLines lines, int variables, int[] sizes, CancellationToken cancel)
    {
        List<Listed>[] listed = Array.ConvertAll(sizes, _ => new List<Listed>());
        lines.RequireMore("the first matrix entry");
        int count = 0;
        do
        {
            cancel.ThrowIfCancellationRequested();
            if (++count > MostEntries)
                throw lines.Error($"there are more than the limit of {MostEntries} entries. {UseAnother}");
            int matrix = lines.Whole("the matrix", 0, variables), block = lines.Whole("the block", 1, sizes.Length);
            int size = Math.Abs(sizes[block - 1]);
            int row = lines.Whole("the row", 1, size) - 1, column = lines.Whole("the column", 1, size) - 1;
            double value = lines.Number("the value");
            if (!lines.AtEndOfLine)
                throw lines.Error("more follows the entry's five numbers. Write an entry a line, and decimals with a point.");
            if (value == 0)
                continue;
            if (sizes[block - 1] < 0 && row != column)
                throw lines.Error($"block {block} is diagonal, but this entry is not. Correct it, or make the size positive.");
            var entry = new SdpEntry(matrix, Math.Min(row, column), Math.Max(row, column), value);
            listed[block - 1].Add(new(entry, row > column, lines.Line));
        }
        while (lines.NextLine());
        return listed;
    }

    /// <summary>An entry may stand in either triangle, or alike in both. Any other repeat has no agreed meaning.</summary>
    private static List<SdpEntry> WithoutMirrorImages(SdpaLines lines, Listed[] listed, int size)
    {
        var entries = new List<SdpEntry>(listed.Length);
        long[] keys = Array.ConvertAll(listed, each => 2 * each.Entry.Place(size) + (each.Below ? 1 : 0));
        Array.Sort(keys, listed);
        for (int k = 0; k < listed.Length; k++)
        {
            if (k == 0 || keys[k] / 2 != keys[k - 1] / 2)
            {
                entries.Add(listed[k].Entry);
            }
            else if (keys[k] == keys[k - 1] || listed[k].Entry.Value != listed[k - 1].Entry.Value)
            {
                (int one, int other) = (listed[k - 1].Line, listed[k].Line);
                throw lines.Error(
                    $"this place of a symmetric matrix already has a value, on line {Math.Min(one, other)}. Keep one of the two.",
                    Math.Max(one, other));
            }
        }
        return entries;
    }

    private readonly record struct Listed(SdpEntry Entry, bool Below, int Line);
}
