using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Tests;

public class CrossSectionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(301)]
    public void A_small_games_section_is_read_off_its_sorted_values(int agents)
    {
        double[] values = Draw(agents, seed: 1);
        double[] sorted = [.. values.Order()];
        double[] shares = [0, 0.1, 0.5, 0.9, 1];

        double[] section = new CrossSection(agents).Of(values);

        Assert.Equal(shares.Select(share => sorted[(int)Math.Round(share * (agents - 1))]), section[..CrossSection.FirstSample]);
    }

    [Fact]
    public void A_large_rounds_extremes_are_found_wherever_they_lie()
    {
        const int agents = 250_003;
        double[] actions = Draw(agents, seed: 2), target = Draw(agents, seed: 3), issued = Draw(agents, seed: 4);
        actions[^1] = 7;
        actions[1] = -7;
        issued[agents - 1000] = double.NaN;
        double[] gaps = [.. actions.Zip(target, (action, aim) => action - aim)];

        var sections = new CrossSection(agents).OfRound(new(0, 0, Phase.Steer, actions, issued), target);

        Assert.Equal([-7, 7], Ends(sections.Actions));
        Assert.Equal([gaps.Min(), gaps.Max()], Ends(sections.Gaps));
        Assert.Equal([double.NaN, double.NaN], Ends(sections.Interventions));
    }

    private static double[] Ends(double[] section) => [section[CrossSection.Least], section[CrossSection.Greatest]];

    private static double[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
    }
}
