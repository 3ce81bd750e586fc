namespace AgentsSim.Design.Methods;

/// <summary>The paper's theorems, for the paper's timing.</summary>
internal sealed class LockStepMethod : DenseMethod
{
    public override int RecommendedRounds(int agents, DesignOptions options) => DataNeeds.RecommendedRounds(agents, options);

    public override void RequireFeasibleSize(int agents, DesignOptions options) => SizeLimits.Require(agents, options);

    public override ControllerDesign Design(DesignRequest request)
    {
        ControllerDesign design;
        try
        {
            design = LockStepDesigner.Design(LockStepModel.GatherQuickly(request));
        }
        catch (DesignException obstacle) when (obstacle.Reason == DesignFailure.UnexcitingData)
        {
            DelayAdvice delays = DelayAdvice.For(request.Log, request.Options.Bounds, residual: 0, request.Cancel);
            if (!delays.Explains)
                throw;
            throw new DesignException(obstacle.Reason, $"{delays.Words} Without it: {obstacle.Message}");
        }
        FittedModel model = design.Model!;
        bool predictable =
            design.LogFits || request.Log.FitsClosely(Vectors.Diagonal(model.InterventionLags[0]), design.Residual!.Value);
        return predictable
            ? design with { LazyMargins = new(() => new ClosedLoop(DelayedPlay.Undelayed(model), design).Margins()) }
            : design;
    }
}
