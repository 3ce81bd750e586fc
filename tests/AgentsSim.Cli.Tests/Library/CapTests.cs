using AgentsSim.Simulation;

namespace AgentsSim.Cli.Tests.Library;

public class CapTests
{
    [Fact]
    public async Task A_policy_of_ones_own_is_told_the_caps_and_finds_the_price_that_ours_does()
    {
        Scenario scenario = Scenario.Example("emissions").With("regulator.caps.emissions.weights=[1, 1, 1, 0, 0, 0]");
        double price = 0;

        RunResult ours = await scenario.RunAsync();
        RunResult theirs = await scenario.With("steer.rounds=400").WithPolicy(brief => seen =>
        {
            double[] weights = brief.Caps[0].Weights;
            price += 0.1 * (weights.Zip(seen.Actions, (weight, x) => weight * x).Sum() - seen.Caps[0].Max);
            return [.. weights.Select(weight => -price * weight)];
        }).RunAsync();

        Assert.True(ours is { Guaranteed: true, Caps: [{ Name: "emissions", Met: true }] });
        Assert.True(theirs is { Status: Ending.Converged, Caps: [{ Met: true, Price: 0 }] });
        Assert.Equal(12, ours.Caps[0].Total.Value, 1e-5);
        Assert.Equal(ours.Caps[0].Price, price, 1e-4);
    }
}
