namespace AgentsSim.Common;

/// <summary>The kinds of <see cref="Reason"/>. Files hold these names in snake case, such as <c>no_design</c>.</summary>
public enum ReasonKind
{
    /// <summary>An earlier release recorded the reason, and kept only its words.</summary>
    Unspecified,

    /// <summary>The regulator has no design, because its probe has not ended or gave none.</summary>
    NoDesign,

    /// <summary>The policy is a baseline, which has no certificate.</summary>
    Baseline,

    /// <summary>Another program was the regulator.</summary>
    CallersPolicy,

    /// <summary>No round was steered.</summary>
    NotSteered,

    /// <summary>The design itself did not pass the check on its log.</summary>
    FailedCheck,

    /// <summary>The agents respond by a formula or by a program's code, which no certificate covers.</summary>
    CustomResponse,

    /// <summary>The agents or the timing have a feature that the certificate does not allow.</summary>
    OutsideAssumptions,

    /// <summary>The certificate may apply, but whoever gave the verdict lacked the facts to check that.</summary>
    Uncheckable,

    /// <summary>An event changed the game, so that the design's log or declared network no longer describes it.</summary>
    GameChanged,

    /// <summary>The agents did not act as the design's model predicted.</summary>
    ModelMisfit,

    /// <summary>The gains needed a new design, and steered on without one.</summary>
    KeptGains,

    /// <summary>A shift in d moved the certified region, and play is not known to lie inside it.</summary>
    RegionMoved,

    /// <summary>The certificate does not cover the state from which the design began to steer.</summary>
    StartNotCovered,

    /// <summary>A target is not strictly inside the bounds of the actions.</summary>
    TargetOutsideBounds,

    /// <summary>The budget cannot hold the agents at the target.</summary>
    BudgetTooSmall,

    /// <summary>The self-tuning law steered. It has no certificate, though it may have a guarantee.</summary>
    SelfTuning,

    /// <summary>The self-tuning law did not steer, so its guarantee does not apply.</summary>
    OtherLaw,

    /// <summary>The agents answer each other too strongly for the guarantee.</summary>
    StrongCoupling,

    /// <summary>Some agent overshoots, does not settle, or does not do more for a higher intervention.</summary>
    UnsuitedResponse,

    /// <summary>The run was stopped as diverged.</summary>
    Diverged,

    /// <summary>The prices of these caps need not move their totals the right way.</summary>
    UnsuitedCaps,
}
