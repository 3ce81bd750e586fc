namespace AgentsSim.Design.Methods;

/// <summary>The paper's theorems for a regulator that knows the network, from a log too short to have the paper's Θ.</summary>
internal sealed class SparseMethod : DenseMethod
{
    /// <summary>A warning if another method made the design, although a network was declared.</summary>
    public static string[] Unused(DesignRequest request, ControllerDesign design) =>
        request.Options.Network is null || design.Network is not null
            ? []
            : ["The declared network was not used: only method structured does, for lock-step play without a max_delay."];

    public override int RecommendedRounds(int agents, DesignOptions options) =>
        SparseNeeds.RecommendedRounds(WellFormed(agents, options));

    public override void RequireFeasibleSize(int agents, DesignOptions options)
    {
        if (SparseNeeds.Obstacle(agents, WellFormed(agents, options)) is { } obstacle)
            throw new InputException(obstacle);
    }

    public override ControllerDesign Design(DesignRequest request)
    {
        var model = SparseModel.Gather(request);
        ControllerDesign design = request.Options is { Budget: null, Bounds: null }
            ? DesignWarnings.Add(SparseGains.Design(model), model, model.Misfit)
            : LockStepDesigner.Design(DenseFit.ModelOf(model));
        design = design with
        {
            Certificate = new NetworkCertificate(design.Lyapunov!, request.Options.Network!),
            Model = model.Fit.Model,
            Appraise = model.Appraise,
            Residual = model.Fit.Residual,
            SuggestedNoiseBound = model.SuggestedBound,
        };
        return model.Misfit is null ? design with { LazyMargins = new(() => ReportedFigures.Margins(design, model)) } : design;
    }

    private static DesignOptions WellFormed(int agents, DesignOptions options)
    {
        DesignRequest.RequireWellFormed(options.Network, agents);
        return options;
    }
}
