using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Core.Tests;

public class MeterTests
{
    private static readonly MeterRules Rules = new([5], Tolerance: 1e-6, OpenStep: 2) { Min = [-8], Max = [8] };

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1)]
    [InlineData(1e4)]
    public void A_meter_finds_the_intervention_of_an_agent_of_any_stiffness(double q)
    {
        var meters = new MeterBank(Rules);
        double[] u = [0];

        for (int round = 0; round < 1000; round++)
            meters.Advance([5 + ((u[0] - 3) / q)], Rules, u);

        Assert.Equal(3, u[0], 1e-6 * q);
    }

    [Fact]
    public void A_meter_does_not_wind_up_at_a_limit()
    {
        double[] FirstAnswerAfter(int roundsAtLimit)
        {
            var meters = new MeterBank(Rules);
            double[] u = [0];
            for (int round = 0; round < roundsAtLimit; round++)
                meters.Advance([0], Rules, u);
            Assert.Equal(8, u[0]);
            meters.Advance([6], Rules, u);
            return u;
        }

        Assert.InRange(FirstAnswerAfter(20)[0], -8, 7.9);
        Assert.Equal(FirstAnswerAfter(20), FirstAnswerAfter(20_000));
    }

    [Fact]
    public void A_tax_is_the_same_law_with_the_other_sign()
    {
        MeterRules taxes = Rules with { Taxes = true };
        double[] subsidy = [0];
        double[] tax = [0];

        new MeterBank(Rules).Advance([1], Rules, subsidy);
        new MeterBank(taxes).Advance([1], taxes, tax);

        Assert.Equal((2, -2), (Math.Round(subsidy[0], 9), Math.Round(tax[0], 9)));
    }

    [Fact]
    public void A_restored_meter_goes_on_to_the_same_bits_through_boosts_and_brakes()
    {
        var whole = new MeterBank(Rules);
        double[] state = whole.Save();
        double[] expected = [0];
        double[] actual = [0];

        for (int round = 0; round < 3000; round++)
        {
            double[] action = [5 + (round / 500 % 2 == 0 ? Math.Sin(round / 3.0) : 0.01 * Math.Sign(Math.Sin(round / 70.0)))];
            whole.Advance(action, Rules, expected);
            MeterBank restored = MeterBank.Restore(state);
            restored.Advance(action, Rules, actual);
            state = restored.Save();
            Assert.Equal(expected, actual);
        }
    }
}
