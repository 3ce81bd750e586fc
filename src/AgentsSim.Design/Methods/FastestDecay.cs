namespace AgentsSim.Design.Methods;

/// <summary>Objective speed: bisects for the fastest decay at which a method still certifies the start.</summary>
internal static class FastestDecay
{
    // Decays are tried in twentieths. Below two of them nothing is gained but large gains.
    private const int Steps = 20, Fastest = 2;

    /// <summary><paramref name="best"/> is the method's design for objective region.</summary>
    public static ControllerDesign From(ControllerDesign best, DesignPlan plan, DesignRequest request)
    {
        if (request.Options is not { Objective: DesignObjective.Speed, Decay: null })
            return best;
        if (best.Method == DesignMethod.Diagonal || !best.StartCertified)
        {
            string why = best.Method == DesignMethod.Diagonal ? "method diagonal promises no rate" : "the start is not certified";
            return best with { Warnings = [.. best.Warnings, $"Objective speed has no effect, since {why}."] };
        }
        for ((int fails, int holds) = (Fastest - 1, (int)Math.Ceiling(best.Decay * Steps)); holds - fails > 1;)
        {
            int middle = (fails + holds) / 2;
            double decay = (double)middle / Steps;
            if (At(plan, request, decay) is { StartCertified: true } faster && faster.Decay <= decay)
                (best, holds) = (faster, middle);
            else
                fails = middle;
        }
        return best;
    }

    private static ControllerDesign? At(DesignPlan plan, DesignRequest request, double decay)
    {
        try
        {
            return plan.Design(request with { Options = request.Options with { Decay = decay } });
        }
        catch (DesignException)
        {
            return null;
        }
    }
}
