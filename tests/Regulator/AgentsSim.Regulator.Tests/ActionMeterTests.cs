using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Phases;

namespace AgentsSim.Regulator.Tests;

public class ActionMeterTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(64)]
    [InlineData(1003)]
    public void The_measures_have_the_bits_of_sums_in_the_agents_order(int agents)
    {
        var random = new Random(agents);
        double[] Draw() => [.. Enumerable.Range(0, agents).Select(_ => Math.ScaleB(random.NextDouble() - 0.5, random.Next(12)))];
        double[] actions = Draw(), offered = Draw(), target = Draw();
        double[] gaps = [.. actions.Zip(target, (action, aim) => action - aim)];
        var meter = new ActionMeter(new(target, new(), new()));

        RoundMeasures measures = meter.Measure(actions, new RunState { Issued = offered });

        Assert.Equal(gaps.Max(Math.Abs), measures.FromTarget.Largest);
        Assert.Equal(gaps.Aggregate(0.0, (sum, gap) => sum + (gap * gap)), measures.FromTarget.SumOfSquares);
        Assert.Equal(offered.Zip(actions, (u, x) => u * x).Aggregate(0.0, (sum, paid) => sum + paid), measures.Paid);
        Assert.Equal(0, meter.Measure(actions, new RunState()).Paid);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(63)]
    [InlineData(66)]
    public void An_undefined_action_anywhere_makes_the_error_undefined(int agent)
    {
        double[] actions = [.. Enumerable.Repeat(double.NegativeInfinity, 67)];
        actions[agent] = double.NaN;

        RoundMeasures measures = new ActionMeter(new(new double[67], new(), new())).Measure(actions, new RunState());

        Assert.Equal(double.NaN, measures.FromTarget.Largest);
    }
}
