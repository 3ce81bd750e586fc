using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests;

public class BudgetTests
{
    private static readonly KnownGame Firms = KnownGame.UnstableFirms;
    private static readonly ProbeLog FirmsLog = Firms.Probe(guard: 1000);

    [Theory]
    [InlineData(DesignMethod.Auto)]
    [InlineData(DesignMethod.Structured)]
    [InlineData(DesignMethod.Sdp)]
    public void The_unstable_firms_start_inside_the_region_at_the_usual_decay(DesignMethod method)
    {
        ControllerDesign design = Designer.Design(FirmsLog, Firms.Target, new() { Budget = Firms.Budget(8), Method = method });

        Firms.Confirms(design);
        Assert.True(design.StartCertified);
        Assert.Equal(0.9, design.Decay);
        Assert.Empty(design.Warnings);
        Assert.Equal([0.73, 2.24, 4.108, 6.175, 4.16], design.UStar!, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_SDP_finds_the_eta_that_CSDP_does()
    {
        ControllerDesign design =
            Designer.Design(FirmsLog, Firms.Target, new() { Budget = Firms.Budget(8), Method = DesignMethod.Sdp });

        Assert.Equal(DesignMethod.Sdp, design.Method);
        Assert.InRange(design.Eta!.Value, 0.995 * 132.4, 132.5);
    }

    [Theory]
    [InlineData(0.3, 0.95)]
    [InlineData(0.8, 0.9)]
    [InlineData(1.2, 0.5)]
    [InlineData(1.5, 0.5)]
    public void The_structured_region_holds_a_good_share_of_the_optimal_eta(double radius, double share)
    {
        KnownGame game = KnownGame.Random(6, radius);
        var options = new DesignOptions { Budget = game.Budget(8), Start = game.Target };
        ControllerDesign Design(DesignMethod method) =>
            Designer.Design(game.Probe(guard: 1000), game.Target, options with { Method = method });

        game.Confirms(Design(DesignMethod.Sdp));
        Assert.InRange(Design(DesignMethod.Structured).Eta!.Value / Design(DesignMethod.Sdp).Eta!.Value, share, 1.001);
    }

    [Fact]
    public void The_decay_is_relaxed_to_cover_the_start_only_if_none_was_fixed()
    {
        var options = new DesignOptions { Budget = Firms.Budget(8), Start = [-8, -10, -10, -14, -15] };
        ControllerDesign free = Designer.Design(FirmsLog, Firms.Target, options);
        ControllerDesign held = Designer.Design(FirmsLog, Firms.Target, options with { Decay = 0.9 });

        Firms.Confirms(free);
        Firms.Confirms(held);
        Assert.True(free is { StartCertified: true, Decay: > 0.9 });
        Assert.True(held is { StartCertified: false, Decay: 0.9 });
        Assert.Contains("The start is not certified", Assert.Single(held.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Auto_turns_to_the_SDP_when_that_covers_the_start()
    {
        var options = new DesignOptions { Budget = Firms.Budget(8), Decay = 0.9, Method = DesignMethod.Structured };
        double[] StartAt(double distance) => [.. Firms.Target.Select(x => x - distance * x)];
        double edge =
            10 / Math.Sqrt(
                Designer.Design(FirmsLog, Firms.Target, options with { Start = StartAt(10) }).Lyapunov.StartValue!.Value);
        options = options with { Start = StartAt(1.02 * edge) };

        Assert.False(Designer.Design(FirmsLog, Firms.Target, options).StartCertified);
        ControllerDesign design = Designer.Design(FirmsLog, Firms.Target, options with { Method = DesignMethod.Auto });
        Firms.Confirms(design);
        Assert.True(design is { Method: DesignMethod.Sdp, StartCertified: true });
    }

    [Theory]
    [InlineData(3e4, true)]
    [InlineData(1e7, false)]
    public void A_stable_game_is_brought_back_from_far_away_at_the_usual_decay(double distance, bool covered)
    {
        KnownGame game = KnownGame.Random(5, radius: 0.6);
        ControllerDesign design = Designer.Design(
            game.Probe(), game.Target, new() { Budget = game.Budget(8), Start = [distance, 0, -distance, 0, distance] });

        game.Confirms(design);
        Assert.Equal((covered, 0.9), (design.StartCertified, design.Decay));
        Assert.InRange(game.RelativeError(game.Steer(design, 1000).Last()), 0, 1e-9);
    }

    [Fact]
    public void A_start_that_nothing_covers_still_gets_a_certified_region()
    {
        ControllerDesign design =
            Designer.Design(FirmsLog, Firms.Target, new() { Budget = Firms.Budget(8), Start = [500, -500, 500, -500, 0] });

        Firms.Confirms(design);
        Assert.False(design.StartCertified);
        Assert.Contains(
            "none of the slower designs that were tried covers it", Assert.Single(design.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_agent_keeps_to_its_own_limits_even_open_ones()
    {
        var budget = new Budget(
            [0, double.NegativeInfinity, 1, double.NegativeInfinity, -1e300],
            [30, 4, double.PositiveInfinity, double.PositiveInfinity, 7]);
        ControllerDesign design = Designer.Design(FirmsLog, Firms.Target, new() { Budget = budget });

        Firms.Confirms(design);
        Assert.Equal([0.73, 1.76, 3.108, 1e60, 2.84], design.Rho!, (a, b) => Math.Abs(a / b - 1) < 1e-6);
        foreach (double far in (double[])[-1e4, 1e4])
        {
            double[] u = design.CreateController().Intervene([far, -far, far, -far, far]);
            Assert.All(u.Index(), each => Assert.InRange(each.Item, budget.Min[each.Index], budget.Max[each.Index]));
        }
    }

    [Fact]
    public void A_budget_that_ends_exactly_at_u_star_leaves_no_room()
    {
        var options = new DesignOptions { Budget = Firms.Budget(6.175) };
        DesignException error = Assert.Throws<DesignException>(() => Designer.Design(FirmsLog, Firms.Target, options));

        Assert.Equal(DesignFailure.BudgetTooSmall, error.Reason);
    }

    [Fact]
    public void A_budget_that_cannot_hold_the_target_names_the_agents_and_their_needs()
    {
        ProbeLog log = FirmsLog with { Names = ["Ash", "Birch", "Cedar", "Douglas", "Elm"] };
        DesignException error =
            Assert.Throws<DesignException>(() => Designer.Design(log, Firms.Target, new() { Budget = Firms.Budget(4.12) }));

        Assert.Equal(DesignFailure.BudgetTooSmall, error.Reason);
        Assert.Contains(
            "agent Douglas needs u* = 6.175 and has [-4.12, 4.12], agent Elm needs u* = 4.16", error.Message,
            StringComparison.Ordinal);
        Assert.Contains("beyond [0.73, 6.175]", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("Cedar", error.Message, StringComparison.Ordinal);
    }
}
