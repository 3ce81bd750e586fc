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
            return new(origin, made, made.WhyNotCertified, LogIsSound: made.SuggestedNoiseBound is null);
        }
        catch (DesignException refusal)
        {
            return new(origin, null, refusal.Message, LogIsSound: refusal.Reason == DesignFailure.BudgetTooSmall);
        }
    }

    /// <exception cref="DesignException">There is no design.</exception>
    public static ControllerDesign Make(
        ProbeLog log, RegulatorSettings settings, DesignOrigin origin, double[] start, IProgress<ProgressReport>? progress,
        CancellationToken cancel)
    {
        Goal goal = settings.GoalAt(origin.FromRound);
        DesignOptions options = settings.Design with { Budget = goal.Budget, Start = start };
        ProbeLog shifted = DesignOrigin.Shifted(log, origin.Shift, origin.ShiftError);
        return Designer.Design(shifted, goal.Target, options, progress, cancel);
    }
}
