namespace AgentsSim.Design.Methods;

/// <summary>Dense gains for agents that revise at random, if they can be certified.</summary>
internal sealed class MeanSquareMethod : IDesignMethod
{
    public Outcome Try(Attempt attempt) => MeanSquareDesigner.Design(attempt.Log.Rest) is { Certified: true } design
        ? new Outcome.Gains(design with { FirstEpisode = attempt.Log.RestBegins })
        : Outcome.NothingToRead;
}
