using AgentsSim.Regulator;
using AgentsSim.Regulator.Totals;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary><c>regulator/shares.csv</c>, as a curious regulator would go through it.</summary>
internal sealed class ShareLog
{
    // Round, node and party.
    private const int LeadingCells = 3;

    // A term of a total is smaller than this. A uniform word is so once in two billion times.
    private static readonly Int128 LargestPlain = Int128.One << 96;

    private readonly Dictionary<string, UInt128[]> lastOfParty = [];
    private readonly Dictionary<long, UInt128[]> sumsOfRound = [];
    private readonly List<string> columns;
    private long words;
    private long readable;
    private long ones;

    private ShareLog(RegulatorSettings told) => columns = [.. ListedTotals.Sums(told), .. ListedTotals.Notices, "check"];

    public ShareFindings? Findings => words == 0 ? null : new(lastOfParty.Count, words, readable, ones / (128.0 * words));

    public static ShareLog Read(RunFolder folder, RegulatorSettings told, CancellationToken cancel)
    {
        var log = new ShareLog(told);
        if (!File.Exists(folder.RegulatorShares))
            return log;
        foreach (OwnRow row in OwnRow.ReadAll(folder.RegulatorShares, LeadingCells + log.columns.Count, cancel))
        {
            UInt128[] share = [.. Enumerable.Range(LeadingCells, log.columns.Count).Select(row.Word)];
            log.Add(row.Count(0), party: $"{row.Count(1)}/{row.Count(2)}", share);
        }
        return log;
    }

    /// <summary>The rounds in which some party raised the notice, as far as the shares were logged.</summary>
    public IEnumerable<long> RoundsWith(Protocol.Notice notice)
    {
        int column = columns.IndexOf(Wording.Key(notice));
        return sumsOfRound.Where(round => round.Value[^1] == 0 && round.Value[column] != 0).Select(round => round.Key);
    }

    private static bool IsPlain(UInt128 word) => (Int128)word < LargestPlain && (Int128)word > -LargestPlain;

    private void Add(long round, string party, UInt128[] share)
    {
        UInt128[]? earlier = lastOfParty.GetValueOrDefault(party);
        sumsOfRound.TryAdd(round, new UInt128[share.Length]);
        UInt128[] sums = sumsOfRound[round];
        for (int i = 0; i < share.Length; i++)
        {
            // A mask that was used twice would cancel in the difference.
            if (IsPlain(share[i]) || (earlier is not null && IsPlain(share[i] - earlier[i])))
                readable++;
            ones += (long)UInt128.PopCount(share[i]);
            sums[i] += share[i];
        }
        words += share.Length;
        lastOfParty[party] = share;
    }
}
