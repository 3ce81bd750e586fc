using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator.Recording;
using static AgentsSim.Regulator.Tests.Cases;

namespace AgentsSim.Regulator.Tests;

public class JudgeTests
{
    private static readonly SegmentSummary Opening = new() { FromRound = 0 };
    private static readonly SegmentSummary AfterEvent = new() { FromRound = 20, PrivateEvent = true };
    private static readonly SegmentSummary AfterNewGoal = new() { FromRound = 20, KeptGains = true };
    private static readonly SegmentSummary AfterNewProbe = AfterEvent with { ProbedFrom = 22, ProbedUntil = 40 };
    private static readonly ModelFinding Misfit = new(Round: 21, ["Acme"], Count: 1, Refuted: false);

    [Fact]
    public void A_checked_design_is_certified_for_the_papers_game()
    {
        Judgment judgment = OnRun(Exact, Known(), Opening);

        Assert.True(judgment.Holds);
        Assert.True(judgment.CoversStart);
        Assert.False(OnRun(Exact with { StartCertified = false }, Known(), Opening).CoversStart);
    }

    [Theory]
    [InlineData(PolicyKind.Designed, ReasonKind.NoDesign, "There is no design.")]
    [InlineData(PolicyKind.Integral, ReasonKind.Baseline, "Policy integral is a baseline, and has no certificate.")]
    [InlineData(
        PolicyKind.Caller, ReasonKind.CallersPolicy, "The caller was the regulator, and nothing is known of its controller.")]
    public void Without_a_design_the_policy_is_the_reason(PolicyKind policy, ReasonKind kind, string words)
    {
        Denies(Judge.Decide(new Claim.RunIsCertified(policy, [], []), Known()), kind, words);
        Denies(Judge.Decide(new Claim.RunIsCertified(policy, [], [Opening]), Known()), kind, words);
    }

    [Fact]
    public void A_failed_check_is_given_in_its_own_words() => Denies(
        OnRun(Exact.Uncertified("X is not positive definite."), Known(), Opening),
        ReasonKind.FailedCheck, "X is not positive definite.");

    [Fact]
    public void A_formula_is_named_before_the_check_that_it_spoiled() => Denies(
        OnRun(Exact.Uncertified("The log does not fit."), Known(new PlayFeature(PlayFeature.Formula, "a formula")), Opening),
        ReasonKind.CustomResponse,
        "This run has a formula. The gains suit a linear fit of the probe, and no certificate covers more than that.");

    [Fact]
    public void A_feature_that_the_certificate_does_not_name_or_that_goes_too_far_is_outside_it()
    {
        Denies(
            OnRun(Exact, Known(new PlayFeature("loss", "message loss")), Opening), ReasonKind.OutsideAssumptions,
            "This run has message loss. That is outside what the certificate assumes. " +
            string.Join(' ', Exact.Statement.Assumes));
        Denies(
            OnRun(Exact with { NoiseBound = 0.01 }, Known(new PlayFeature("noise", "noise") { Most = 0.02 }), Opening),
            ReasonKind.OutsideAssumptions,
            "This run has noise. That is outside what the certificate assumes. " +
            "No response is off by more than the declared noise bound, 0.01.");
    }

    [Fact]
    public void A_changed_game_ends_the_certificate_from_its_segment_on_whatever_the_regulator_thought()
    {
        SegmentSummary doubted = AfterEvent with { WhyNotCertified = "The model was refuted." };

        Judgment judgment = OnRun(Exact, After(new() { Reshaped = new("q", 20) }), Opening, doubted);

        Denies(judgment, ReasonKind.GameChanged, "The design's log is no longer of this game: q changed in round 20.");
        Assert.Equal([null, judgment.Against], judgment.AgainstSegments);
    }

    [Theory]
    [InlineData(ReasonKind.ModelMisfit, ReasonKind.ModelMisfit)]
    [InlineData(null, ReasonKind.Unspecified)]
    public void The_regulators_own_doubt_stands(ReasonKind? stored, ReasonKind kind) => Denies(
        OnRun(Exact, Known(), Opening with { WhyNotCertified = "A doubt.", WhyNotCertifiedKind = stored }), kind, "A doubt.");

    [Fact]
    public void A_shift_in_d_matters_only_to_a_region_and_only_unless_it_was_measured_afterwards()
    {
        Facts facts = After(new() { ShiftedIn = 20 });
        SegmentSummary measured = AfterEvent with { CertifiedFrom = 21, Shift = [0.5, 0] };

        Assert.True(OnRun(Exact, facts, Opening, AfterEvent).Holds);
        Assert.True(OnRun(Regional, facts, Opening, measured).Holds);
        Assert.All(
            [AfterEvent, measured with { CertifiedFrom = 20 }, measured with { Shift = [0.5001, 0] }],
            segment => Denies(
                OnRun(Regional, facts, Opening, segment), ReasonKind.RegionMoved,
                "The shift in d in round 20 moved u* and the certified region, and the regulator did not measure how far."));
    }

    [Fact]
    public void A_later_probe_must_be_of_one_game_and_of_the_declared_network()
    {
        Assert.True(OnRun(OnLinks, After(new() { ShiftedIn = 39 }), AfterNewProbe).Holds);
        Denies(
            OnRun(OnLinks, After(new() { ShiftedIn = 38 }), AfterNewProbe), ReasonKind.GameChanged,
            "The design's log is not of one game: d changed in round 38, while the regulator was probing.");
        Denies(
            OnRun(OnLinks, After(new() { Rewired = "Acme" }), AfterNewProbe), ReasonKind.GameChanged,
            "The design rests on the declared links, but an event has changed the links to agent Acme. " +
            "Leave out regulator.knows, and a new probe learns the links too.");
    }

    [Fact]
    public void Only_diagonal_gains_carry_over_to_a_new_goal_and_only_within_its_limits()
    {
        Facts Limited(double uStar) => After(new() { UStar = uStar }) with { Told = ToldOfBudget };
        RegulatorSettings bounded = Told with { Design = new() { Bounds = new([0, 0], [9, 5]) } };

        Denies(OnRun(Exact, Known(), AfterNewGoal), ReasonKind.KeptGains, "No design was made for the new target or budget.");
        Assert.True(OnRun(Diagonal, Limited(uStar: 7.9), AfterNewGoal).Holds);
        Denies(
            OnRun(Diagonal, Limited(uStar: 8), AfterNewGoal), ReasonKind.BudgetTooSmall,
            "The budget no longer holds u*, the interventions that keep the agents at the target.");
        Denies(
            OnRun(Diagonal, Known() with { Told = bounded }, AfterNewGoal), ReasonKind.TargetOutsideBounds,
            "The new target is not strictly inside the bounds of the actions.");
    }

    [Fact]
    public void Without_the_experimenter_nothing_that_depends_on_events_is_certified()
    {
        const string Advice = " The regulator's own process cannot tell that; 'agentssim run' on the scenario can.";
        var alone = new Facts([], ToldOfBudget);

        Assert.True(OnRun(Exact, alone, Opening).Holds);
        Denies(
            OnRun(Exact, alone, Opening, AfterEvent), ReasonKind.Uncheckable,
            "The game changed in round 20, and what is still proved depends on how." + Advice);
        Denies(
            OnRun(OnLinks, alone, AfterNewProbe), ReasonKind.Uncheckable,
            "The design rests on the declared links, which an event may have changed." + Advice);
        Denies(
            OnRun(Diagonal, alone, AfterNewGoal), ReasonKind.Uncheckable,
            "The certificate needs the budget to hold the new u*." + Advice);
    }

    [Fact]
    public void A_callers_market_is_certified_only_once_it_has_a_design_and_was_steered()
    {
        Denies(Judge.Decide(new Claim.RoundIsCertified([], new()), Outside()), ReasonKind.NoDesign, "There is no design yet.");
        Denies(OnRun(Exact, Outside()), ReasonKind.NotSteered, "No round was steered.");
        Assert.True(OnRound(Exact, Outside()).Holds);
        Assert.True(OnRun(Exact, Outside(), Opening).Holds);
    }

    [Fact]
    public void A_misfit_in_a_callers_market_denies_the_whole_run_and_every_round_until_a_new_probe()
    {
        const string Words = "In steering round 21 the model stopped fitting agent Acme, so the market is not as it was logged.";
        Facts facts = Outside(saved: null, Misfit);

        Judgment run = OnRun(Exact, facts, Opening, Opening with { FromRound = 30 });

        Denies(run, ReasonKind.ModelMisfit, Words);
        Assert.Equal([run.Against, run.Against], run.AgainstSegments);
        Denies(OnRound(Exact, facts), ReasonKind.ModelMisfit, Words);
        Denies(OnRound(Exact, facts, new() { ProbedFrom = 20 }), ReasonKind.ModelMisfit, Words);
        Assert.True(OnRound(Exact, facts, new() { ProbedFrom = 21 }).Holds);
    }

    [Fact]
    public void Gains_that_are_kept_for_a_callers_new_target_must_be_diagonal_and_unlimited()
    {
        const string Words =
            "The gains were kept for the new target, and the log does not show that their certificate covers it.";
        var kept = new SteeringClaim { KeptGains = true };

        Assert.True(OnRound(Diagonal, Outside(), kept).Holds);
        Assert.True(OnRun(Diagonal, Outside(), AfterNewGoal).Holds);
        Assert.All([Exact, Diagonal with { Budget = Regional.Budget }], design =>
        {
            Denies(OnRound(design, Outside(), kept), ReasonKind.KeptGains, Words);
            Denies(OnRun(design, Outside(), AfterNewGoal), ReasonKind.KeptGains, Words);
        });
    }

    [Theory]
    [InlineData(true, "The certificate for delays needs steering to start from rest, which cannot be checked of this market.")]
    [InlineData(false, "The saved design predicts no single round, so nothing shows that this market is the one of its log.")]
    public void A_saved_design_must_be_one_that_the_market_can_be_checked_against(bool hasDelay, string words)
    {
        Facts facts = Outside(new(hasDelay, PredictsRounds: hasDelay, CoversStart: true));

        Denies(OnRound(Exact, facts), ReasonKind.Uncheckable, words);
        Denies(OnRun(Exact, facts, Opening), ReasonKind.Uncheckable, words);
    }

    [Fact]
    public void A_saved_design_is_judged_by_this_markets_start_and_not_by_its_own()
    {
        const string Words = "The start is not certified: the certificate does not show that play converges from it.";
        Facts facts = Outside(new(HasDelay: false, PredictsRounds: true, CoversStart: false));

        RunSummary run = JudgedSummary.Of(new() { Status = RunStatus.Converged, Segments = [Opening] }, [Exact], facts);

        Denies(OnRound(Exact, facts), ReasonKind.StartNotCovered, Words);
        Assert.True(run.Certified);
        Assert.False(run.StartCertified);
        Assert.Equal(Words, VerdictWords.OfRun(run, Exact).Caveat);
        Assert.Equal([VerdictWords.KnownOnlyByLog], run.Warnings);
    }

    [Fact]
    public void The_summary_holds_the_kind_beside_the_words_for_the_run_and_for_each_segment()
    {
        using var temp = new TempFolder();
        var played = new RunSummary { Status = RunStatus.Converged, Segments = [Opening, AfterEvent] };

        RunSummary run = JudgedSummary.Of(played, [Exact], After(new() { Reshaped = new("w", 20) }));
        JsonFile.Write(temp["summary.json"], run);

        var stored = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(temp["summary.json"]));
        Assert.Equal("game_changed", (string)stored["why_not_certified_kind"]);
        Assert.Equal([null, "game_changed"], stored["segments"].AsArray().Select(each => (string)each["why_not_certified_kind"]));
        Assert.Equal(["yes", "no"], run.Segments.Select(VerdictWords.InBrief));
        Assert.Equal(
            ["The run is not certified. The design's log is no longer of this game: w changed in round 20."],
            VerdictWords.Lines(Exact, run));
    }

    [Fact]
    public void A_run_that_was_never_judged_is_not_shown_as_certified()
    {
        Assert.True(VerdictWords.OfDesign(Exact).IsCertified);
        Assert.Equal(
            "The run is not certified. The run left no record that it kept to the certified timing.",
            VerdictWords.OfUnfinishedRun(PolicyKind.Designed, Exact).Line);
    }

    [Fact]
    public void The_manual_lists_every_kind_of_reason()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/commands.md"));

        Assert.All(Enum.GetValues<ReasonKind>(), kind => Assert.Contains($"| `{Wording.Key(kind)}` |", manual));
    }

    [Fact]
    public void Python_words_an_uncertified_start_as_the_tool_does() =>
        Assert.Contains(Reasons.StartOutside.Words, File.ReadAllText(Repository.PathOf("src/python/agentssim/_display.py")));

    private static Judgment OnRun(ControllerDesign design, Facts facts, params SegmentSummary[] segments) =>
        Judge.Decide(new Claim.RunIsCertified(PolicyKind.Designed, [design], segments), facts);

    private static Judgment OnRound(ControllerDesign design, Facts facts, SteeringClaim steering = null) =>
        Judge.Decide(new Claim.RoundIsCertified([design], steering ?? new()), facts);

    private static void Denies(Judgment judgment, ReasonKind kind, string words)
    {
        Assert.Equal(words, judgment.Against?.Words);
        Assert.Equal(kind, judgment.Against.Kind);
        Assert.False(judgment.CoversStart);
    }
}
