namespace AgentsSim.Agents.Delivery;

/// <summary>The boards that are being filled. A faster peer may send the next round's values before this one is whole.</summary>
internal sealed class BoardsInProgress(BoardLayout layout)
{
    private readonly Dictionary<long, Board> boards = [];

    public double[] Of(long round) => Find(round).Values;

    public void Import(NeighborBatch batch)
    {
        Board board = Find(batch.Round);
        batch.Actions.CopyTo(board.Values, layout.FirstImportFrom(batch.Node) + batch.Offset);
        board.Imported += batch.Actions.Length;
    }

    /// <summary>Hands over a board once every peer's values are on it.</summary>
    public double[]? TakeIfWhole(long round) =>
        Find(round).Imported == layout.Imports && boards.Remove(round, out Board? board) ? board.Values : null;

    private Board Find(long round)
    {
        if (!boards.TryGetValue(round, out Board? board))
        {
            board = new(GC.AllocateUninitializedArray<double>(layout.Size));
            boards[round] = board;
        }
        return board;
    }

    private sealed record Board(double[] Values)
    {
        public int Imported { get; set; }
    }
}
