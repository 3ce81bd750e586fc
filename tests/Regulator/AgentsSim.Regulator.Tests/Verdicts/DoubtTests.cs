using System.Text.Json;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator.Policies;
using static AgentsSim.Regulator.Tests.Cases;

namespace AgentsSim.Regulator.Tests;

/// <summary>The reasons that the regulator finds itself, and hands to the judge.</summary>
public class DoubtTests
{
    private static readonly SteeringNotes InRound30 = new() { Round = 30 };

    [Fact]
    public void A_design_that_takes_over_must_cover_the_state_of_play()
    {
        static SteeringClaim ClaimOf(ControllerDesign made) =>
            Handover.To(made, new(FromRound: 30, StartRow: 60, FirstRow: 0, EndRow: 30, Shift: null), InRound30, false).Claim;

        Assert.Null(ClaimOf(Regional).Doubt);
        IsJudged(
            ClaimOf(Regional with { StartCertified = false }), ReasonKind.StartNotCovered,
            "In steering round 30, play stood outside the new design's certified region.");
        IsJudged(
            ClaimOf(Regional with { MaxDelay = 1 }), ReasonKind.StartNotCovered,
            "Under delays the region is certified only for a start from rest, and play was under way.");
    }

    [Fact]
    public void A_checkpoint_keeps_a_doubt_with_its_kind()
    {
        string stored = JsonSerializer.Serialize(Handover.Failed(InRound30, "The budget is too small.").Claim, JsonFile.Options);

        IsJudged(
            Read(stored), ReasonKind.KeptGains,
            "In steering round 30 the regulator found no new design, and kept its gains. The budget is too small.");
    }

    [Fact]
    public void An_earlier_releases_doubt_has_words_alone()
    {
        IsJudged(Read("""{"design": 1, "doubt": "The model was refuted."}"""), ReasonKind.Unspecified, "The model was refuted.");
        Assert.Null(Read("""{"design": 1, "doubt": null}""").Doubt);
    }

    private static SteeringClaim Read(string json) => JsonSerializer.Deserialize<SteeringClaim>(json, JsonFile.Options);

    private static void IsJudged(SteeringClaim claim, ReasonKind kind, string words)
    {
        Reason reason = Judge.Decide(new Claim.RoundIsCertified([Exact], claim), Outside()).Against;
        Assert.Equal(words, reason?.Words);
        Assert.Equal(kind, reason.Kind);
    }
}
