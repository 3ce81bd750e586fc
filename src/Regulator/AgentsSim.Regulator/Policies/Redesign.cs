namespace AgentsSim.Regulator.Policies;

/// <summary>
/// What came of designing from the kept log while steering. A log is sound if it fits one game, whatever became of the design.
/// </summary>
internal sealed record Redesign(DesignOrigin Origin, ControllerDesign? Design, string? WhyNot, bool LogIsSound)
{
    /// <summary>Designs for the round in which the notes <paramref name="asked"/> for it.</summary>
    public static Redesign Try(
        ProbeLog log, RegulatorSettings settings, SteeringNotes asked, IProgress<ProgressReport>? progress,
        CancellationToken cancel)
    {
        var origin = new DesignOrigin(asked.Round, asked.StartRow, asked.Probe.FirstRow, asked.Probe.EndRow, asked.Claim.Shift)
        {
            ShiftError = asked.StartShiftError,
        };
        try
        {
            ControllerDesign made = Make(log, settings, origin, asked.Start!, progress, cancel);

            // An inexact log that bore the last choice of a target bears one under new limits just as well.
            bool choosesAsBefore = made.Goal is not null && asked is { Attempt: 0, IsRefuted: false, Claim.Shift: null };
            return new(origin, made, made.WhyNotCertified, LogIsSound: made.SuggestedNoiseBound is null || choosesAsBefore);
        }
        catch (DesignException refusal)
        {
            return new(origin, null, refusal.Message, LogIsSound: IsFaultOfLimits(refusal.Reason));
        }
    }

    /// <exception cref="DesignException">There is no design.</exception>
    public static ControllerDesign Make(
        ProbeLog log, RegulatorSettings settings, DesignOrigin origin, double[] start, IProgress<ProgressReport>? progress,
        CancellationToken cancel)
    {
        RegulatorSettings now = settings.For(settings.GoalAt(origin.FromRound));
        ProbeLog shifted = DesignOrigin.Shifted(log, origin.Shift, origin.ShiftError);
        return now.DesignFrom(shifted, now.Design with { Start = start }, progress, cancel);
    }

    private static bool IsFaultOfLimits(DesignFailure reason) => reason
        is DesignFailure.BudgetTooSmall or DesignFailure.GoalInfeasible or DesignFailure.GoalUnbounded
        or DesignFailure.GoalNotSolvable;
}
