using AgentsSim.Core.Numerics.Kernels;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// The latest round's numbers as text, which the trajectory and the regulator's log share so that each is formatted once.
/// Not thread-safe: the two write in turn.
/// </summary>
public sealed class CsvCells
{
    internal Stretch Actions { get; } = new();

    internal Stretch Interventions { get; } = new();

    internal sealed class Stretch
    {
        // The longest double, such as -2.2250738585072014E-308, and its comma.
        private const int LongestCell = 25;

        // Formatting is the whole cost of a wide row, so its cells are shared among threads in pieces of this many.
        private const int PieceCells = 256;

        private double[]? latest;
        private byte[] text = [];
        private int length;

        /// <summary>Each value after a comma. A round's arrays never change, so the same array has the same text.</summary>
        public ReadOnlySpan<byte> Of(double[] values)
        {
            if (values != latest)
            {
                if (text.Length < values.Length * LongestCell)
                    text = new byte[values.Length * LongestCell];
                (latest, length) = (values, values.Length <= 2 * PieceCells ? Format(values, text) : FormatInPieces(values));
            }
            return text.AsSpan(0, length);
        }

        private static int Format(ReadOnlySpan<double> values, Span<byte> room)
        {
            int used = 0;
            foreach (double value in values)
            {
                room[used++] = (byte)',';
                _ = value.TryFormat(room[used..], out int written, default, CultureInfo.InvariantCulture);
                used += written;
            }
            return used;
        }

        private int FormatInPieces(double[] values)
        {
            int[] sizes = new int[(values.Length + PieceCells - 1) / PieceCells];
            Workers.Run(sizes.Length, Environment.ProcessorCount, piece =>
            {
                int first = piece * PieceCells, count = Math.Min(PieceCells, values.Length - first);
                sizes[piece] = Format(values.AsSpan(first, count), text.AsSpan(first * LongestCell));
            });
            int used = 0;
            for (int piece = 0; piece < sizes.Length; used += sizes[piece++])
                text.AsSpan(piece * PieceCells * LongestCell, sizes[piece]).CopyTo(text.AsSpan(used));
            return used;
        }
    }
}
