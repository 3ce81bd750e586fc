using System.Text.Json;
using AgentsSim.Core;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Simulation;

/// <summary>How a run ended.</summary>
public enum Ending
{
    /// <summary>The actions stayed within the tolerance of the target.</summary>
    Converged,

    /// <summary>They had not when <c>steer.rounds</c> were over.</summary>
    NotConverged,

    /// <summary>They grew without bound.</summary>
    Diverged,

    /// <summary>The regulator found no gains.</summary>
    DesignFailed,
}

/// <summary>What a run came to.</summary>
public sealed class RunResult
{
    private readonly RunSummary summary;
    private readonly IEnumerable<RoundRecord>? rounds;

    internal RunResult(RunOutcome outcome, IReadOnlyList<string> agents, IEnumerable<RoundRecord>? rounds, string? folder)
    {
        (summary, Designs, FinalActions) = (outcome.Summary, outcome.Designs, outcome.Actions);
        (Agents, this.rounds, Folder) = (agents, rounds, folder);
    }

    /// <summary>The agents' names, in the order of every array.</summary>
    public IReadOnlyList<string> Agents { get; }

    /// <summary>How the run ended.</summary>
    public Ending Status => Enum.Parse<Ending>(summary.Status.ToString());

    /// <summary>Why it did not converge.</summary>
    public string? Reason => summary.Reason;

    /// <summary>The designs passed their checks on the data, and the whole run lay within their assumptions.</summary>
    public bool Certified => summary.Certified;

    /// <summary>The run is certified, and steering began inside the certified region.</summary>
    public bool StartCertified => summary.StartCertified;

    /// <summary>Null if the run is certified.</summary>
    public string? WhyNotCertified => summary.WhyNotCertified;

    /// <summary>The kind of that reason, for a program to test.</summary>
    public ReasonKind? WhyNotCertifiedKind => summary.WhyNotCertifiedKind;

    /// <summary>
    /// The self-tuning law steered, and the assumptions under which it converges to the target were checked on the true game and
    /// timing. Null where they could not be checked, as for a response written in C#.
    /// </summary>
    public bool? Guaranteed => summary.Guaranteed;

    /// <summary>Null if the run is guaranteed.</summary>
    public string? WhyNotGuaranteed => summary.WhyNotGuaranteed;

    /// <summary>The kind of that reason, for a program to test.</summary>
    public ReasonKind? WhyNotGuaranteedKind => summary.WhyNotGuaranteedKind;

    /// <summary>The first round of steering from which the error stayed within the tolerance.</summary>
    public int? SettledRound => summary.SettledRound;

    /// <summary>The largest distance from the target at the end. Null if steering never began.</summary>
    public double? FinalError => summary.FinalError;

    /// <summary>Σ‖x − x*‖² over steering.</summary>
    public double? TotalError => summary.TotalError;

    /// <summary>Σ uₙ(k) xₙ(k + 1) over steering.</summary>
    public double? TotalPaid => summary.TotalPaid;

    /// <summary>Σ‖x − x*‖² over the probe before steering. Probes that are taken while steering count as steering.</summary>
    public double? ProbeError => summary.ProbeError;

    /// <summary>Σ uₙ(k) xₙ(k + 1) over that probe.</summary>
    public double? ProbePaid => summary.ProbePaid;

    /// <summary>One for each of <c>regulator.caps</c>, unless steering never began.</summary>
    public IReadOnlyList<CapResult> Caps => [.. summary.Caps.Select(cap => new CapResult(cap))];

    /// <summary>The sum of the payoffs at the end, without the interventions. Null for agents without payoffs.</summary>
    public double? Welfare => summary.Welfare;

    /// <summary>The same at the Nash equilibrium of the game as its events have left it, if one was found.</summary>
    public double? NashWelfare => summary.NashWelfare;

    /// <summary>
    /// Under <c>regulator.goal</c>, the last target that the regulator chose; otherwise null. Each of <see cref="Designs"/> says
    /// what its target achieves.
    /// </summary>
    public double[]? ChosenTarget => summary.Goal?.Targets[^1].Target;

    /// <summary>What the tool would print as warnings.</summary>
    public IReadOnlyList<string> Warnings => summary.Warnings;

    /// <summary>Every field of <c>summary.json</c>.</summary>
    public JsonElement Summary => JsonSerializer.SerializeToElement(summary, JsonFile.Options);

    /// <summary>The actions of the last round.</summary>
    public double[] FinalActions { get; }

    /// <summary>
    /// The designs that our regulator made, in order. That one is certified speaks of its log alone; the verdict on the run is
    /// <see cref="Certified"/>.
    /// </summary>
    public IReadOnlyList<ControllerDesign> Designs { get; }

    /// <summary>The full path of the run folder, if one was written.</summary>
    public string? Folder { get; }

    /// <summary>Every round, the probe's included. They are read from the run folder if there is one.</summary>
    /// <exception cref="InvalidOperationException">The scenario has <c>record: summary</c>.</exception>
    public IEnumerable<Round> Trajectory() => rounds?.Select(round => new Round(round))
        ?? throw new InvalidOperationException("The scenario has record: summary, which keeps no rounds. Set record=csv.");
}
