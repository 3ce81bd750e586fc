namespace AgentsSim.Design.Identification;

/// <summary>All that a log of delayed play says about the game. Designs for delays and their checks both start from it.</summary>
internal sealed record DelayedModel(DesignRequest Request, DelayFit Fit, LiftedSystem Lifted, SteadyStateInput SteadyStateInput)
    : IIdentifiedModel
{
    /// <summary>What rules out a certificate, whatever the gains.</summary>
    public string? WhyNoCertificate => Request.Options.NoiseBound > 0 && Fit.Play.EveryoneRevises
        ? "The log shows delays, and a certificate for delays needs exact data: it cannot allow for a noise bound." +
          (Fit.IsExact ? " This log fits exactly, so leave the bound out." : "")
        : Fit.WhyNotCertain;

    /// <summary>A log that begins mid-play does not show what is on its way when steering starts.</summary>
    public bool StartIsKnown => Fit.StartsFromRest;

    /// <exception cref="DesignException">The log is too short or not exciting.</exception>
    public static DelayedModel Gather(DesignRequest request)
    {
        DelayFit fit =
            DelayFit.Of(request.Log, request.Options.MaxDelay, request.Cancel, request.Progress, request.Options.Bounds);
        return new(request, fit, new(fit.Play), fit.SteadyStateInput(request.Target).AllowingFor(request.Log.ShiftError));
    }

    /// <summary>The log is too rough to show that u* lies outside the budget.</summary>
    public bool LeavesOpen(Budget budget)
    {
        double[] uStar = SteadyStateInput.Interventions;
        return Fit.IsIrregular || (!Fit.IsExact && !Headroom.IsSurelyLacking(budget, uStar, Fit.Errors(Request.Target, uStar)));
    }

    /// <summary>Checks all that a design claims: its timing and memory, and the paper's claims on the lifted plant.</summary>
    public Verdict Check(ControllerDesign design)
    {
        if (WhyNoCertificate is { } obstacle)
            return Verdict.Fails(obstacle);
        if (design.Timing != Fit.Play.Timing)
            return Verdict.Fails($"The design names another timing than the log's, which is: {Fit.Play.Timing.Description}.");
        double[] memory = Lifted.InitialMemory(Request.Start), initial = design.Law.Memory?.Initial ?? [];
        if ((design.Law.Memory?.Actions ?? 0) != Lifted.Model.ActionLags.Length - 1 || initial.Length != memory.Length)
            return Verdict.Fails("The design remembers other rounds than the delays in the log call for.");
        double scale = memory.Select(Math.Abs).Append(0).Max();
        if (!Vectors.Difference(initial, memory).All(gap => Math.Abs(gap) <= Claims.Agreement * scale))
            return Verdict.Fails("The design's memory does not begin as the start and the log call for.");
        if (design is { StartCertified: true, IsRegional: true } && !StartIsKnown)
            return Verdict.Fails("The start is marked as certified, but the log does not show how play starts.");
        return Claims.Check(design, Request, Lifted.Plant, Fit.Around(Lifted.Plant), SteadyStateInput, noisy: false);
    }
}
