using System.Runtime.CompilerServices;

namespace AgentsSim.Design.Methods;

/// <summary>
/// Decides whether a linear recursion with delays is stable, by running it from a random past. That costs its links a
/// round, where the eigenvalues of its lifted matrix would cost the cube of signals × delay.
/// </summary>
/// <param name="work">How many multiplications all questions together may use.</param>
internal sealed class LinearLoop(long work)
{
    // No transient is this large, and no mode gets this little of a random start.
    private const double Decisive = 1e7;

    // A pole that leaves the question open for so long lies within 0.002 of the unit circle; its drift then decides.
    private const int MostRounds = 8192;

    private static readonly RandomKey Past = RandomKey.FromSeed(0, "loop");

    private long workLeft = work;

    /// <summary>
    /// Each signal is the sum of its taps; one without lag may refer only to an earlier signal. Null when the work is used up.
    /// </summary>
    public bool? IsStable(Tap[][] signals)
    {
        int width = signals.Length, depth = 1 + signals.Max(taps => taps.Length == 0 ? 0 : taps.Max(tap => tap.Lag));
        int stride = Math.Max(depth, 16);
        long cost = stride * signals.Sum(taps => taps.Length + 1L);
        double[] rounds = new double[(depth + stride) * width];
        Span<double> past = rounds.AsSpan(0, depth * width);
        for (int cell = 0; cell < past.Length; cell++)
            past[cell] = Past.Unit(cell) - 0.5;

        double peak = 0, first = 0, thirdQuarter = 0, lastQuarter = 0;
        for (int round = 0; round < MostRounds; round += stride)
        {
            if ((workLeft -= cost) < 0)
                return null;
            Advance(signals, rounds, depth * width);
            double size = Spans.Largest(rounds.AsSpan(depth * width));
            rounds.AsSpan(stride * width).CopyTo(past);

            (first, peak) = (round == 0 ? size : first, Math.Max(peak, size));
            if (!(size <= Decisive * first))
                return false;
            if (size <= peak / Decisive)
                return true;
            if (round >= 3 * MostRounds / 4)
                lastQuarter = Math.Max(lastQuarter, size);
            else if (round >= MostRounds / 2)
                thirdQuarter = Math.Max(thirdQuarter, size);
        }
        return lastQuarter < thirdQuarter;
    }

    // Margins are asked for once in a process, too briefly for the runtime to optimize this by itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Advance(Tap[][] signals, double[] rounds, int from)
    {
        int width = signals.Length;
        for (int now = from; now < rounds.Length; now += width)
        {
            for (int signal = 0; signal < width; signal++)
            {
                double sum = 0;
                foreach (Tap tap in signals[signal])
                    sum += tap.Weight * rounds[now - (tap.Lag * width) + tap.Source];
                rounds[now + signal] = sum;
            }
        }
    }
}
