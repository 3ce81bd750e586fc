namespace AgentsSim.Games;

/// <summary>One agent's mind for one episode. Whoever hosts the agent owns it, and no checkpoint holds it.</summary>
public interface ILearner
{
    /// <summary>As <see cref="IResponse.Next"/>, in a round that counts from the start of the episode.</summary>
    double Next(in Payoff payoff, double[] parameters, long round, double aggregate, double intervention, double last);
}

/// <summary>
/// A kind of agent that may remember. Play goes through its learners alone, so <see cref="IResponse.Next"/> is left to the
/// analyses, and must touch none of them.
/// </summary>
public interface ILearningResponse : IResponse
{
    ILearner NewLearner();
}
