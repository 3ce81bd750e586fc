using AgentsSim.Core.SecureSums;
using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator.Prices;

/// <summary>The <see cref="PriceRule"/> of each cap in each round of steering, from the brief alone. Not thread-safe.</summary>
public sealed class PriceSchedule(RegulatorSettings settings, double tolerance)
{
    // Where a budget is so wide that it says nothing of the prices to expect, an eighth of it would be a reckless first step.
    private const double MostOpenSteps = 5;

    // Without a budget the only known scale is the action that the cap allows a typical agent.
    private const double StepsAcrossTypicalAction = 4;

    private readonly WeightScale[] scales = [.. settings.Caps.Select(cap => WeightScale.Of(cap.Weights))];
    private readonly bool[] areFloors =
    [
        .. settings.Caps.Select((cap, index) =>
            double.IsInfinity(cap.Max) && settings.Goals.All(goal => double.IsInfinity(goal.Caps[index].Max))),
    ];

    private int? goalRound;
    private PriceRule[] rules = [];

    /// <summary>False if the caps are only watched, on the way to a target.</summary>
    public bool SetsPrices { get; } = settings.SteersByPrices;

    public PriceRule[] At(long steerRound)
    {
        Goal? later = settings.Goals.LastUpTo(steerRound, goal => goal.Round);
        int round = later?.Round ?? Steering.NotYet;
        if (round != goalRound)
            rules = RulesOf(later ?? settings.FirstGoal);
        goalRound = round;
        return rules;
    }

    /// <summary>
    /// Prices as results show them, and back again. A cap that never has a max is a cap on minus its weights, so its subsidy is a
    /// positive price.
    /// </summary>
    public double[] Quoted(double[] prices) => [.. prices.Select((price, cap) => areFloors[cap] ? 0 - price : price)];

    private PriceRule[] RulesOf(Goal goal)
    {
        List<PriceLimits.Charge> charges = [];
        foreach (Cap cap in goal.Caps)
        {
            if (double.IsFinite(cap.Max))
                charges.Add(new(cap.Weights, IsFloor: false));
            if (double.IsFinite(cap.Min))
                charges.Add(new(cap.Weights, IsFloor: true));
        }
        var highest = new Queue<double>(PriceLimits.Within(SetsPrices ? goal.Budget : null, charges));
        var each = new PriceRule[goal.Caps.Count];
        for (int index = 0; index < each.Length; index++)
        {
            Cap cap = goal.Caps[index];
            double ofMax = double.IsFinite(cap.Max) ? highest.Dequeue() : 0;
            double ofMin = double.IsFinite(cap.Min) ? highest.Dequeue() : 0;
            each[index] = new(cap, scales[index], SettingOf(index, cap.Max, ofMax), SettingOf(index, cap.Min, ofMin))
            {
                BudgetLimitsCeiling = double.IsFinite(ofMax),
                BudgetLimitsFloor = double.IsFinite(ofMin),
            };
        }
        return each;
    }

    private MeterSetting SettingOf(int cap, double limit, double highest)
    {
        double open = OpenStep(scales[cap], limit);
        double usual = Math.Min(MeterSetting.UsualStep(0, highest, open), MostOpenSteps * open);
        double step = settings.Step is { } given ? given[given.Length == 1 ? 0 : cap] : usual;
        return MeterSetting.Within(0, highest, step, tolerance);
    }

    // The price that charges a typical agent of the cap a typical intervention, at any scale of weights and of agents.
    private double OpenStep(WeightScale scale, double limit)
    {
        double typicalAction = double.IsFinite(limit) ? Math.Min(Math.Abs(limit) / scale.Sum, FixedPoint.TermLimit) : 0;
        double ofProbe = MeterSetting.StepFromProbe(settings.Probe.Low, settings.Probe.High);
        return Math.Max(ofProbe, typicalAction / StepsAcrossTypicalAction) * scale.Sum / scale.SumOfSquares;
    }
}
