using AgentsSim.Core;
using AgentsSim.Design.Certificates;
using AgentsSim.Design.Data;
using AgentsSim.Design.Delays;
using AgentsSim.Design.Diagonal;
using AgentsSim.Design.Synthesis;

namespace AgentsSim.Design;

/// <summary>Hands each request to the method that it names.</summary>
internal static class Methods
{
    public static ControllerDesign Design(DesignRequest request) => request.Options switch
    {
        { Method: DesignMethod.Diagonal } => DiagonalDesigner.Design(request),
        { MaxDelay: > 0 } => ForDelays(request),
        _ => ForLockStep(request),
    };

    public static Verdict Verify(ControllerDesign design, DesignRequest request) => design.MaxDelay > 0
        ? DelayEvidence.Gather(request).Check(design)
        : Claims.Check(design, Evidence.Gather(request));

    public static int RecommendedRounds(int agents, DesignOptions options) => options switch
    {
        { Method: DesignMethod.Diagonal } => DiagonalProbe.RandomRounds,
        { MaxDelay: > 0 } =>
            Math.Max(DelayFit.RecommendedRounds(agents, options.MaxDelay), DataNeeds.RecommendedRounds(agents, options)),
        _ => DataNeeds.RecommendedRounds(agents, options),
    };

    public static void RequireFeasibleSize(int agents, DesignOptions options)
    {
        DelayDesigner.RequireFeasibleSize(agents, options);
        if (options is { Method: not DesignMethod.Diagonal, MaxDelay: 0 })
            SizeLimits.Require(agents, options);
    }

    // Only the undelayed model can be certified for a noise bound.
    private static ControllerDesign ForDelays(DesignRequest request)
    {
        DelayEvidence evidence = DelayEvidence.Gather(request);
        return request.Options.NoiseBound > 0 && evidence.Fit.Play is { Timing.HasDelay: false, EveryoneRevises: true }
            ? ForLockStep(request with { Options = request.Options with { MaxDelay = 0 } })
            : DelayDesigner.Design(evidence);
    }

    private static ControllerDesign ForLockStep(DesignRequest request)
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
        bool predictable = design.LogFits
            || request.Log.FitsClosely(Vectors.Diagonal(model.InterventionLags[0]), design.Residual!.Value);
        return predictable
            ? design with { LazyMargins = new(() => new ClosedLoop(DelayedPlay.Undelayed(model), design).Margins()) }
            : design;
    }
}
