namespace AgentsSim.Design.Methods;

/// <summary>The paper's theorems, for the paper's timing.</summary>
internal sealed class LockStepMethod : IDesignMethod
{
    public int RecommendedRounds(int agents, DesignOptions options) => DataNeeds.RecommendedRounds(agents, options);

    public void RequireFeasibleSize(int agents, DesignOptions options) => SizeLimits.Require(agents, options);

    public ControllerDesign Design(DesignRequest request)
    {
        ControllerDesign design;
        try
        {
            design = LockStepDesigner.Design(request);
        }
        catch (DesignException obstacle) when (obstacle.Reason != DesignFailure.TooLittleData)
        {
            if (DelayAdvice.For(request.Log, request.Cancel) is not { } cause)
                throw;
            throw new DesignException(obstacle.Reason, $"{cause} Without it: {obstacle.Message}");
        }
        if (!design.LogFits && DelayAdvice.For(request.Log, request.Cancel) is { } advice)
        {
            string residual = Wording.Number(design.Residual!.Value, 2);
            return design with { WhyNotCertified = $"The log does not fit the undelayed model (residual {residual}). {advice}" };
        }
        FittedModel model = design.Model!;
        bool predictable =
            design.LogFits || request.Log.FitsClosely(Vectors.Diagonal(model.InterventionLags[0]), design.Residual!.Value);
        return predictable
            ? design with { LazyMargins = new(() => new ClosedLoop(DelayedPlay.Undelayed(model), design).Margins()) }
            : design;
    }
}
