namespace AgentsSim.Core;

/// <summary>
/// Every reason against a verdict, with its kind and its words. The design library, the regulator and the judge choose among
/// these, and word none themselves. Only the sentence of a numerical check is passed in, with its figures.
/// </summary>
public static partial class Reasons
{
    private const string OnlyRunCanTell = "The regulator's own process cannot tell that; 'agentssim run' on the scenario can.";

    // There is no certificate.

    public static Reason NoDesign { get; } = new(ReasonKind.NoDesign, "There is no design.");

    public static Reason NoDesignYet { get; } = new(ReasonKind.NoDesign, "There is no design yet.");

    public static Reason Baseline(string policy) =>
        new(ReasonKind.Baseline, $"Policy {policy} is a baseline, and has no certificate.");

    public static Reason SelfTuning { get; } =
        new(ReasonKind.SelfTuning, "The self-tuning law fits no model, so there are no inequalities to check on the log.");

    public static Reason CallersPolicy { get; } =
        new(ReasonKind.CallersPolicy, "The caller was the regulator, and nothing is known of its controller.");

    public static Reason FailedCheck(string? check) =>
        new(ReasonKind.FailedCheck, check ?? "The design is marked as not certified.");

    // The certificate does not allow for these agents or this timing.

    public static Reason CustomResponse(string agents) => new(
        ReasonKind.CustomResponse,
        $"This run has {agents}. The gains suit a linear fit of the probe, and no certificate covers more than that.");

    public static Reason OutsideAssumptions(string feature, string assumed) => new(
        ReasonKind.OutsideAssumptions, $"This run has {feature}. That is outside what the certificate assumes. {assumed}");

    // What the experimenter knows of the events.

    public static Reason GameChanged(string what, int round) =>
        new(ReasonKind.GameChanged, $"The design's log is no longer of this game: {what} changed in round {round}.");

    public static Reason ShiftedWhileProbing(int round) => new(
        ReasonKind.GameChanged,
        $"The design's log is not of one game: d changed in round {round}, while the regulator was probing.");

    public static Reason DeclaredNetworkChanged(string declared, string agent) => new(
        ReasonKind.GameChanged,
        $"The design rests on the declared {declared}, but an event has changed the links to agent {agent}. " +
        "Leave out regulator.knows, and a new probe learns the links too.");

    public static Reason ShiftNotMeasured(int round) => new(
        ReasonKind.RegionMoved,
        $"The shift in d in round {round} moved u* and the certified region, and the regulator did not measure how far.");

    public static Reason WrongUStar(int round) => new(
        ReasonKind.GameChanged,
        $"The design for round {round} has the wrong u*, because the game changed too near that round for the regulator to tell.");

    public static Reason TargetOutsideBounds { get; } =
        new(ReasonKind.TargetOutsideBounds, "The new target is not strictly inside the bounds of the actions.");

    public static Reason BudgetTooSmall { get; } = new(
        ReasonKind.BudgetTooSmall, "The budget no longer holds u*, the interventions that keep the agents at the target.");

    // The same questions, where no experimenter can answer them.

    public static Reason EventUnknown(int round) => new(
        ReasonKind.Uncheckable,
        $"The game changed in round {round}, and what is still proved depends on how. {OnlyRunCanTell}");

    public static Reason DeclaredNetworkUnknown(string declared) => new(
        ReasonKind.Uncheckable,
        $"The design rests on the declared {declared}, which an event may have changed. {OnlyRunCanTell}");

    public static Reason BudgetUnknown { get; } =
        new(ReasonKind.Uncheckable, $"The certificate needs the budget to hold the new u*. {OnlyRunCanTell}");

    public static Reason Unfinished { get; } =
        new(ReasonKind.Uncheckable, "The run left no record that it kept to the certified timing.");

    // What the regulator noticed while it steered.

    public static Reason ModelRefuted(string finding) => new(ReasonKind.ModelMisfit, finding);

    public static Reason RegionMoved(string check) => new(ReasonKind.RegionMoved, check);

    public static Reason NoNewDesign(int round, string? why) => new(
        ReasonKind.KeptGains, $"In steering round {round} the regulator found no new design, and kept its gains. {why}");

    public static Reason NoDesignForGoal { get; } =
        new(ReasonKind.KeptGains, "No design was made for the new target or budget.");

    public static Reason TookOverInMotion { get; } = new(
        ReasonKind.StartNotCovered, "Under delays the region is certified only for a start from rest, and play was under way.");

    public static Reason TookOverOutsideRegion(int round) =>
        new(ReasonKind.StartNotCovered, $"In steering round {round}, play stood outside the new design's certified region.");

    public static Reason StartOutside { get; } = new(
        ReasonKind.StartNotCovered, "The start is not certified: the certificate does not show that play converges from it.");

    // A caller's market, which is known only by its rounds.

    public static Reason NotSteered { get; } = new(ReasonKind.NotSteered, "No round was steered.");

    public static Reason MarketNotAsLogged(string sighting) =>
        new(ReasonKind.ModelMisfit, $"{sighting}, so the market is not as it was logged.");

    public static Reason GainsKeptForTarget { get; } = new(
        ReasonKind.KeptGains,
        "The gains were kept for the new target, and the log does not show that their certificate covers it.");

    public static Reason RestUnknown { get; } = new(
        ReasonKind.Uncheckable,
        "The certificate for delays needs steering to start from rest, which cannot be checked of this market.");

    public static Reason NoPrediction { get; } = new(
        ReasonKind.Uncheckable,
        "The saved design predicts no single round, so nothing shows that this market is the one of its log.");

    /// <summary>A reason as a file holds it. Earlier releases stored no kind.</summary>
    public static Reason? Stored(ReasonKind? kind, string? words) =>
        words is null ? null : new(kind ?? ReasonKind.Unspecified, words);
}
