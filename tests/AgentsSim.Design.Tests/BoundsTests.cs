using AgentsSim.Common;
using AgentsSim.Design.Tests.Diagnosis;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests;

public class BoundsTests
{
    private static readonly KnownGame Game = KnownGame.Random(4).Holding([0.5, -0.5, 0, 0]);
    private static readonly ActionBounds Bounds = Around(Game, 1.2);

    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(0, 0, true)]
    [InlineData(0.001, 0, false)]
    [InlineData(0.001, 0, true)]
    [InlineData(0, 1, true)]
    public void Certified_play_never_touches_a_bound(double noise, int maxDelay, bool budget) =>
        Assert.All(Enumerable.Range(1, 4), seed => AssertNeverTouches(noise, maxDelay, budget, seed));

    private static void AssertNeverTouches(double noise, int maxDelay, bool budget, int seed)
    {
        KnownGame game = KnownGame.Random(4, 0.8, seed).Holding([0.5, -0.5, 0, 0]);
        ActionBounds bounds = Around(game, 1.2);
        Logged log = Logged.Of(game, 120, noise, bounds, seed);
        ControllerDesign design = log.Design(new()
        {
            Bounds = bounds,
            NoiseBound = noise > 0 ? noise : null,
            MaxDelay = maxDelay,
            Budget = budget ? game.Budget(4) : null,
            Start = [.. game.Target.Select(x => x + 0.2)],
        });

        Assert.True(design is { Certified: true, StartCertified: true }, design.WhyNotCertified);
        Assert.True(Designer.Verify(design, log.Read()).Holds);
        Assert.All(game.UStar.Zip(design.UStar), pair => Assert.Equal(pair.First, pair.Second, 1e-9 + (3 * noise)));
        Assert.All(game.Steer(design, 100), x => Assert.Equal(x, Logged.Clipped(x, bounds)));
        Assert.Contains(design.Statement.Assumes, sentence => sentence.Contains("bounds", StringComparison.Ordinal));
    }

    [Fact]
    public void The_error_of_u_star_allows_for_the_rounds_left_out() => Assert.All(Enumerable.Range(1, 20), seed =>
    {
        ActionBounds bounds = Around(Game, 0.7);
        ControllerDesign design = Logged.Of(Game, 80, 0.002, bounds, seed).Design(new() { Bounds = bounds, NoiseBound = 0.002 });

        Assert.All(
            Enumerable.Range(0, 4), n => Assert.InRange(Math.Abs(design.UStar[n] - Game.UStar[n]), 0, design.UStarError[n]));
    });

    [Fact]
    public void A_start_from_which_a_bound_may_bind_is_not_certified()
    {
        ControllerDesign design = Logged.Of(Game, bounds: Bounds).Design(new() { Bounds = Bounds, Start = [90, 90, 90, 90] });

        Assert.True(design is { Certified: true, StartCertified: false });
        Assert.Contains("the region that the bounds leave", Assert.Single(design.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Verify_repeats_the_check_on_a_saved_design()
    {
        Logged log = Logged.Of(Game, bounds: Bounds);
        using var folder = new TempFolder();
        DesignFiles.Save(folder.Path, log.Design(new() { Bounds = Bounds }));
        ControllerDesign design = DesignFiles.Load(folder.Path);
        ControllerDesign widened = design with { Certificate = design.Lyapunov with { X = 1.1 * design.X } };

        Assert.True(Designer.Verify(design, log.Read()).Holds);
        Assert.Contains("reaches the bounds", Designer.Verify(widened, log.Read()).Reason, StringComparison.Ordinal);
        Assert.Contains(
            "does not fit", Designer.Verify(design with { Bounds = null }, log.Read()).Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Targets_and_logs_must_keep_the_bounds()
    {
        ProbeLog log = Logged.Of(Game, bounds: Bounds).Read();
        string Refusal(double[] target, ActionBounds bounds) =>
            Assert.Throws<InputException>(() => Designer.Design(log, target, new() { Bounds = bounds })).Message;

        Assert.Contains(
            "The target of agent 1, 99, lies outside", Refusal([99, .. Game.Target[1..]], Bounds), StringComparison.Ordinal);
        Assert.Contains("The action of agent 1 in row", Refusal(Game.Target, Around(Game, 0.5)), StringComparison.Ordinal);
        Assert.Contains(
            "strictly inside its bounds",
            Designer.Design(log, [Bounds.Min[0], .. Game.Target[1..]], new() { Bounds = Bounds }).WhyNotCertified,
            StringComparison.Ordinal);
    }

    [Fact]
    public void An_action_at_a_bound_that_no_response_explains_is_a_misfit()
    {
        ActionBounds wide = Around(Game, 50);
        Logged log = Logged.Of(Game);
        log.X[^1][2] = wide.Min[2];

        Assert.Contains(
            "agent 3 in row 59 stands at one", log.Design(new() { Bounds = wide }).WhyNotCertified, StringComparison.Ordinal);
    }

    [Fact]
    public void An_agent_that_hardly_leaves_its_bounds_is_named()
    {
        ActionBounds narrow = new([Game.Target[0] - 0.01, .. Bounds.Min[1..]], [Game.Target[0] + 0.01, .. Bounds.Max[1..]]);
        Logged log = Logged.Of(Game, bounds: narrow);

        Assert.Contains(
            "agent 1 is off its bounds in only",
            Assert.Throws<DesignException>(() => log.Design(new() { Bounds = narrow })).Message,
            StringComparison.Ordinal);
    }

    private static ActionBounds Around(KnownGame game, double room) =>
        new([.. game.Target.Select(x => x - room)], [.. game.Target.Select(x => x + room)]);
}
