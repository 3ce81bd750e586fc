using AgentsSim.Core.SecureSums;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Totals;

/// <summary>The log of a regulator that sees only totals: the totals of each round, and the shares as they arrived.</summary>
internal sealed class TotalsLog : IDisposable
{
    // About 30 MB. Later shares look like the earlier ones.
    private const long MostSharesLogged = 100_000;

    private readonly TextRows totals;
    private readonly TextRows shares;
    private readonly CapLog? capLog;

    private TotalsLog(RunFolder folder, RegulatorSettings told, bool keepsCaps, BinaryReader? state)
    {
        totals = new(folder.RegulatorLog, state);
        try
        {
            shares = new(folder.RegulatorShares, state);
            capLog = keepsCaps && told.Caps.Count > 0 ? new(folder.Caps, told.Caps, state) : null;
        }
        catch
        {
            totals.Dispose();
            shares?.Dispose();
            throw;
        }
        if (state is not null)
            return;
        IEnumerable<string> ofCaps = told.Caps.SelectMany(cap => (string[])[$"total_{cap.Name}", $"price_{cap.Name}"]);
        WriteRow(totals, ["round", "unsettled", .. ofCaps.Select(PlainText.ForCsvCell)]);
        IEnumerable<string> words = ListedTotals.Sums(told).Concat(ListedTotals.Notices).Select(PlainText.ForCsvCell);
        WriteRow(shares, ["round", "node", "party", .. words, "check"]);
    }

    /// <summary>With <paramref name="keepsCaps"/> it also writes <c>caps.csv</c>, as an experimenter otherwise does.</summary>
    public static TotalsLog Open(RunFolder folder, RegulatorSettings told, bool keepsCaps, byte[]? resumeFrom) =>
        SavedState.Unpack(folder.RegulatorLog, resumeFrom, state => new TotalsLog(folder, told, keepsCaps, state));

    public void Write(long round, int unsettled, CapRound? caps)
    {
        List<string> cells = [Cell(round), Cell(unsettled)];
        for (int cap = 0; cap < caps?.Totals.Length; cap++)
        {
            cells.Add(Cell(caps.Totals[cap]));
            cells.Add(caps.Prices is { } prices ? Cell(prices[cap]) : "");
        }
        WriteRow(totals, cells);
        capLog?.Write(new(round, Episode: 0, Phase.Steer, Actions: [], Interventions: null) { Caps = caps });
    }

    public void Write(int round, IReadOnlyList<PartyShare> arrived)
    {
        if ((long)round * arrived.Count >= MostSharesLogged)
            return;
        foreach (PartyShare share in arrived)
        {
            IEnumerable<string> words = share.Bytes.Chunk(Shares.WordBytes).Select(Hexadecimal);
            WriteRow(shares, [Cell(round), Cell(share.Node + 1), Cell(share.Party + 1), .. words]);
        }
    }

    /// <summary>Forces the rows so far to disk, and returns what <see cref="Open"/> resumes from.</summary>
    public byte[] Checkpoint() => SavedState.Pack(state =>
    {
        totals.Save(state);
        shares.Save(state);
        capLog?.Save(state);
    });

    public void Complete()
    {
        totals.Flush();
        shares.Flush();
        capLog?.Complete();
    }

    public void Dispose()
    {
        totals.Dispose();
        shares.Dispose();
        capLog?.Dispose();
    }

    private static string Cell(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static string Hexadecimal(byte[] littleEndian)
    {
        Array.Reverse(littleEndian);
        return "0x" + Convert.ToHexStringLower(littleEndian);
    }

    private static void WriteRow(TextRows file, IEnumerable<string> cells)
    {
        file.Append(string.Join(',', cells));
        file.EndRow();
    }
}
