using AgentsSim.Core.Numerics.Kernels;

namespace AgentsSim.Regulator.Prices;

/// <summary>
/// Turns a budget into a highest price for each limit of each cap, such that no combination of prices takes an intervention
/// out of the budget. The law's proof needs limits that do not depend on each other, and a u that is never clipped. Pure.
/// </summary>
/// <remarks>
/// Limits that charge the same agent share its budget. All prices rise together, each in units of its cap's largest weight, and
/// a price stops when the budget of an agent whom it charges is used up. The others go on.
/// </remarks>
internal static class PriceLimits
{
    /// <summary>A ceiling's price is a tax on the cap's weights, and a floor's is a subsidy.</summary>
    internal readonly record struct Charge(double[] Weights, bool IsFloor)
    {
        /// <summary>The intervention that a price of 1 gives an agent.</summary>
        public double On(int agent) => IsFloor ? Weights[agent] : -Weights[agent];
    }

    /// <summary>For each charge, in their order. Infinite where the budget, which must hold 0, sets no limit.</summary>
    public static double[] Within(Budget? budget, IReadOnlyList<Charge> charges)
    {
        double[] highest = new double[charges.Count];
        Array.Fill(highest, double.PositiveInfinity);
        if (budget is null)
            return highest;

        double[] units = [.. charges.Select(charge => Spans.Largest(charge.Weights))];
        Side[] sides = [new(budget.Max, sign: 1), new(budget.Min, sign: -1)];
        List<int> rising = [.. Enumerable.Range(0, charges.Count)];
        while (rising.Count > 0)
        {
            foreach (Side side in sides)
                side.ShareAmong(rising.Select(each => (charges[each], units[each])));
            double[] levels = [.. rising.Select(each => sides.Min(side => side.LevelFor(charges[each])))];
            double lowest = levels.Min();
            if (double.IsInfinity(lowest))
                break;
            foreach (int stopped in rising.Where((_, place) => levels[place] == lowest).ToArray())
            {
                highest[stopped] = lowest / units[stopped];
                Array.ForEach(sides, side => side.Spend(charges[stopped], highest[stopped]));
                rising.Remove(stopped);
            }
        }
        return WithRoomForRounding(highest, charges, sides);
    }

    // Rounding is monotone, so it is enough to try the prices that push each agent furthest, summed in the same order as u.
    private static double[] WithRoomForRounding(double[] highest, IReadOnlyList<Charge> charges, Side[] sides)
    {
        for (double cut = Math.ScaleB(1, -53); !Array.TrueForAll(sides, side => side.Holds(charges, highest)); cut *= 2)
            Spans.Scale(highest, 1 - cut);
        return highest;
    }

    /// <summary>The upper or the lower limits of the budget, as distances from 0.</summary>
    private sealed class Side(double[] limits, int sign)
    {
        private readonly double[] room = Array.ConvertAll(limits, Math.Abs);
        private readonly double[] load = new double[limits.Length];

        public void ShareAmong(IEnumerable<(Charge Charge, double Unit)> rising)
        {
            Array.Clear(load);
            foreach ((Charge charge, double unit) in rising)
                AddPush(load, charge, 1 / unit);
        }

        public double LevelFor(Charge charge)
        {
            double level = double.PositiveInfinity;
            for (int agent = 0; agent < room.Length; agent++)
            {
                if (sign * charge.On(agent) > 0)
                    level = double.MinNumber(level, Math.Max(0, room[agent]) / load[agent]);
            }
            return level;
        }

        public void Spend(Charge charge, double price) => AddPush(room, charge, -price);

        public bool Holds(IReadOnlyList<Charge> charges, double[] prices)
        {
            double[] furthest = new double[limits.Length];
            for (int each = 0; each < prices.Length; each++)
                AddPush(furthest, charges[each], prices[each]);
            return Enumerable.Range(0, limits.Length).All(agent => furthest[agent] <= Math.Abs(limits[agent]));
        }

        private void AddPush(double[] sums, Charge charge, double price)
        {
            for (int agent = 0; agent < sums.Length; agent++)
            {
                double push = sign * charge.On(agent);
                if (push > 0)
                    sums[agent] += price * push;
            }
        }
    }
}
