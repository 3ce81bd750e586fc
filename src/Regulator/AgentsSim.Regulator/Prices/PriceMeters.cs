using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator.Prices;

/// <summary>Sets the prices from the totals alone, with a <see cref="Meter"/> for each limit. Not thread-safe.</summary>
internal sealed class PriceMeters
{
    // A limit may be any finite number, and a meter sums the squares of its gaps.
    private const double LargestGap = 1e100;

    private readonly RegulatorSettings settings;
    private readonly PriceSchedule schedule;

    // For each cap in turn, the meter of its max and that of its min.
    private readonly Meter[] meters;

    /// <param name="settings">Its policy may also be a baseline: none, or integral with a fixed gain.</param>
    /// <param name="tolerance">That of steering.</param>
    /// <param name="saved">What <see cref="Save"/> returned, or null at the start.</param>
    public PriceMeters(RegulatorSettings settings, double tolerance, double[]? saved)
    {
        this.settings = settings;
        schedule = new(settings, tolerance);
        meters = new Meter[2 * settings.Caps.Count];
        for (int index = 0; index < meters.Length; index++)
            meters[index] = saved is null ? new(0) : Meter.Restore(saved.AsSpan(index * Meter.StateLength));
    }

    /// <summary>Takes in the totals, and returns each cap's price as <see cref="PriceRule"/> defines it.</summary>
    public double[] Advance(double[] totals, int steerRound)
    {
        PriceRule[] rules = schedule.At(steerRound);
        double[] prices = new double[rules.Length];
        for (int cap = 0; cap < rules.Length; cap++)
        {
            PriceRule rule = rules[cap];
            double tax = Advance(ref meters[2 * cap], totals[cap] - rule.Cap.Max, rule.Ceiling, rule.Scale);
            double subsidy = Advance(ref meters[(2 * cap) + 1], rule.Cap.Min - totals[cap], rule.Floor, rule.Scale);
            prices[cap] = tax - subsidy;
        }
        return prices;
    }

    public double[] Save()
    {
        double[] state = new double[meters.Length * Meter.StateLength];
        for (int index = 0; index < meters.Length; index++)
            meters[index].Save(state.AsSpan(index * Meter.StateLength));
        return state;
    }

    private double Advance(ref Meter meter, double excess, MeterSetting setting, WeightScale scale)
    {
        if (setting.High == 0 || settings.Policy == PolicyKind.None)
            meter = new(0);
        else if (settings.Policy == PolicyKind.Integral)
            meter = new(Math.Clamp(meter.Value + (settings.Gain * excess / scale.SumOfSquares), 0, setting.High));
        else
            meter.Advance(Math.Clamp(excess / scale.Largest, -LargestGap, LargestGap), setting);
        return meter.Value;
    }
}
