using AgentsSim.Design.Certificates;
using AgentsSim.Design.Data;
using AgentsSim.Design.Synthesis;

namespace AgentsSim.Design;

/// <summary>Hands each request to the method that it names.</summary>
internal static class Methods
{
    public static ControllerDesign Design(DesignRequest request) => LockStepDesigner.Design(request);

    public static Verdict Verify(ControllerDesign design, DesignRequest request) => Claims.Check(design, Evidence.Gather(request));

    public static int RecommendedRounds(int agents, DesignOptions options) => DataNeeds.RecommendedRounds(agents, options);

    public static void RequireFeasibleSize(int agents, DesignOptions options) => SizeLimits.Require(agents, options);
}
