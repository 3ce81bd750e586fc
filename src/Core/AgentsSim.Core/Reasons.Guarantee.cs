namespace AgentsSim.Core;

// Why a run is not guaranteed. A reason of the kind Uncheckable leaves that open, and any other denies it.
public static partial class Reasons
{
    private const string WeakCouplingNeeded = "The theorem needs weak coupling: a spectral radius of Q⁻¹W|P| below 1.";

    private const string AsNearAsBudget = "What is guaranteed is less: play settles where each agent is either on its target, " +
        "or kept from it by an intervention that stands at its limit.";

    private const string NarrowerRanges = "Set game.bounds, or a narrower regulator.budget, to give it smaller ranges to check.";

    public static Reason OtherLaw { get; } =
        new(ReasonKind.OtherLaw, "The guarantee is that of the self-tuning law, which did not steer this run.");

    public static Reason StoppedAsDiverged { get; } = new(
        ReasonKind.Diverged, "Play went so far astray that the run was stopped, before the law could bring it back.");

    // The timing.

    public static Reason EndlessNoise { get; } = new(
        ReasonKind.OutsideAssumptions,
        "This run has noise that never ends, and the theorem is about play that can come to rest.");

    public static Reason EndlessDrift { get; } = new(
        ReasonKind.OutsideAssumptions,
        "This run has a drift in d that never ends, and the theorem is about play that can come to rest.");

    public static Reason FreeClocks { get; } = new(
        ReasonKind.OutsideAssumptions,
        "The theorem needs every agent to keep getting its turn, and in free mode nothing shows that the machine sees to that.");

    public static Reason NeverHears { get; } = new(
        ReasonKind.OutsideAssumptions,
        "The theorem needs every agent to hear from its neighbors, and timing.loss is 1 for some.");

    public static Reason NeverMoves { get; } = new(
        ReasonKind.OutsideAssumptions,
        "The theorem needs every agent to revise, with an activation above 0 and inertia below 1.");

    public static Reason TimingNotChecked(string feature) =>
        new(ReasonKind.Uncheckable, $"This run has {feature}, and it is not known whether the theorem allows for that.");

    // The game. A place is empty, or says where in the ranges of x, s and u a slope was seen.

    public static Reason StrongCoupling(double radius) =>
        new(ReasonKind.StrongCoupling, $"{WeakCouplingNeeded} In this game it is {Wording.Number(radius)}.");

    public static Reason SteepResponse(double radius) => new(
        ReasonKind.StrongCoupling,
        $"{WeakCouplingNeeded} With the formula's steepest slopes in the ranges that play may reach, it is at least " +
        $"{Wording.Number(radius)}.");

    public static Reason ResponseOvershoots(string agent, string place) => new(
        ReasonKind.UnsuitedResponse,
        $"The theorem needs agents that do not overshoot (∂f/∂x ≥ 0). But the next action of agent {Wording.Quote(agent)} " +
        $"falls as its last one rises{place}.");

    public static Reason ResponseDoesNotSettle(string agent, string place) => new(
        ReasonKind.UnsuitedResponse,
        $"The theorem needs agents that settle when left to themselves (∂f/∂x < 1). But the next action of agent " +
        $"{Wording.Quote(agent)} rises at least as fast as its last one{place}.");

    public static Reason ResponseDoesNotRise(string agent, string place) => new(
        ReasonKind.UnsuitedResponse,
        $"The theorem needs more subsidy to mean more action (∂f/∂u > 0). But the next action of agent {Wording.Quote(agent)} " +
        $"does not rise with its intervention{place}.");

    public static Reason TargetOnBound(string agent) => new(
        ReasonKind.TargetOutsideBounds,
        $"The theorem needs each target strictly inside the bounds of the action, and that of agent {Wording.Quote(agent)} " +
        "is not.");

    public static Reason TargetBeyondBudget(string agent, string side, double limit) => new(
        ReasonKind.BudgetTooSmall,
        $"The budget does not hold u*: agent {Wording.Quote(agent)} would need an intervention {side} its limit of " +
        $"{Wording.Number(limit)}. {AsNearAsBudget}");

    // What nobody could check.

    public static Reason GameUnknown { get; } = new(
        ReasonKind.Uncheckable,
        "The theorem's assumptions are about the true game and timing. The regulator's own process does not know them; " +
        "'agentssim run' on the scenario does.");

    public static Reason MarketUnknown { get; } = new(
        ReasonKind.Uncheckable,
        "The theorem's assumptions are about the true game and timing, and this market is known only by its rounds.");

    public static Reason ResponseIsCode { get; } = new(
        ReasonKind.Uncheckable,
        "The agents' response is code, whose slopes cannot be bounded. A formula in game.response can be checked.");

    public static Reason SlopesNotBounded(string agent) => new(
        ReasonKind.Uncheckable,
        $"Interval arithmetic could not show that the formula of agent {Wording.Quote(agent)} is defined, has no jumps, and " +
        $"keeps to 0 ≤ ∂f/∂x < 1 and ∂f/∂u > 0 wherever play may go. {NarrowerRanges}");

    public static Reason PlayNotBounded { get; } = new(
        ReasonKind.Uncheckable,
        "Interval arithmetic could not show that the formula's slopes suit the theorem for all actions, nor find ranges that " +
        $"play cannot leave. {NarrowerRanges}");

    public static Reason TooLargeToCheck { get; } = new(
        ReasonKind.Uncheckable,
        "With so many agents or events, bounding this formula takes more work than the check allows itself. Set game.bounds " +
        "within which the formula's slopes suit the theorem.");

    public static Reason CouplingNotBounded { get; } = new(
        ReasonKind.Uncheckable, $"{WeakCouplingNeeded} That may hold here, but no upper bound below 1 was found.");

    public static Reason BudgetNotChecked { get; } = new(
        ReasonKind.Uncheckable,
        $"It could not be shown that the budget holds u*, which may lie at its very limit. {AsNearAsBudget}");
}
