using AgentsSim.Common;

namespace AgentsSim.Games;

/// <summary>A kind of agent: how it picks its next action. Pure, and shared by all agents, so it holds nothing private.</summary>
public interface IResponse
{
    /// <summary>Its name is the value of <c>game.response</c>. No certificate covers a response that it does not name.</summary>
    PlayFeature Feature { get; }

    /// <summary><paramref name="aggregate"/> is the weighted sum of the neighbors' actions.</summary>
    double Next(in Payoff payoff, double aggregate, double intervention, double last);
}

public static class Responses
{
    public static IResponse Best { get; } = new BestResponse();

    /// <summary>Those that a scenario can name.</summary>
    public static IReadOnlyList<IResponse> All { get; } = [Best];

    private sealed class BestResponse : IResponse
    {
        public PlayFeature Feature { get; } = new(PlayFeature.LinearResponses, "linear best responses");

        public double Next(in Payoff payoff, double aggregate, double intervention, double last) =>
            payoff.BestResponse(aggregate, intervention);
    }
}
