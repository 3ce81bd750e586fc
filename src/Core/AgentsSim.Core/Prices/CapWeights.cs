using AgentsSim.Core.SecureSums;

namespace AgentsSim.Core.Prices;

/// <summary>
/// The weights of all caps, for all agents or for those of one node. It turns actions into totals and prices into
/// interventions, to the same bits however the agents are divided.
/// </summary>
public sealed class CapWeights
{
    private readonly double[][] rows;

    // A cap's terms are summed in units of a power of two near its largest weight, so the size of the weights costs no digits.
    private readonly double[] units;

    /// <param name="rows">For each cap, the weights of all agents. No row is all zeros.</param>
    public CapWeights(IEnumerable<double[]> rows)
    {
        this.rows = [.. rows];
        units = Array.ConvertAll(this.rows, row => Math.ScaleB(1, Math.ILogB(Spans.Largest(row))));
    }

    private CapWeights(double[][] rows, double[] units)
    {
        this.rows = rows;
        this.units = units;
    }

    public int Caps => rows.Length;

    /// <summary>The weights of some agents, in that order. Their shares of a total add up with those of the others.</summary>
    public CapWeights For(int[] agents) =>
        new(Array.ConvertAll(rows, row => Array.ConvertAll(agents, agent => row[agent])), units);

    /// <summary>These agents' part of a cap's total. False if an action is not finite, or too large to be summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryShare(int cap, ReadOnlySpan<double> actions, out FixedPoint share)
    {
        double[] row = rows[cap];
        double perUnit = 1 / units[cap];
        share = FixedPoint.Zero;
        for (int agent = 0; agent < row.Length; agent++)
        {
            if (row[agent] == 0)
                continue;
            if (!FixedPoint.TryFrom(row[agent] * perUnit * actions[agent], out FixedPoint term))
                return false;
            share += term;
        }
        return true;
    }

    /// <summary>A cap's total, from the sum of all shares.</summary>
    public double TotalOf(int cap, FixedPoint shares) => shares.ToDouble() * units[cap];

    /// <summary>Every cap's total, from the actions of all agents. One that cannot be summed is NaN.</summary>
    public double[] Totals(ReadOnlySpan<double> actions)
    {
        double[] totals = new double[Caps];
        for (int cap = 0; cap < Caps; cap++)
            totals[cap] = TryShare(cap, actions, out FixedPoint all) ? TotalOf(cap, all) : double.NaN;
        return totals;
    }

    /// <summary>u = −Σ price·weights, summed in the caps' order. The price of a floor is negative here.</summary>
    public double[] Interventions(ReadOnlySpan<double> prices)
    {
        double[] interventions = new double[rows[0].Length];
        for (int cap = 0; cap < Caps; cap++)
        {
            if (prices[cap] != 0)
                Spans.AddUnfused(interventions, -prices[cap], rows[cap]);
        }
        return interventions;
    }
}
