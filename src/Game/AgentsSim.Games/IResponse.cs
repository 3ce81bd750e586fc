using System.Runtime.CompilerServices;
using AgentsSim.Common;
using AgentsSim.Games.Formulas;

namespace AgentsSim.Games;

/// <summary>A kind of agent: how it picks its next action. Pure, and shared by all agents, so it holds nothing private.</summary>
public interface IResponse
{
    /// <summary>No certificate covers a response that it does not name.</summary>
    PlayFeature Feature { get; }

    /// <summary>The value of <c>game.response</c>.</summary>
    string Text => Feature.Name;

    /// <summary>
    /// Whether the next action is known to be affine in the aggregate, the intervention and the last action. If not, a linear
    /// fit holds only where the game was probed, so the probe stays near the target.
    /// </summary>
    bool IsAffine => false;

    /// <summary>Whether it may read the signal or parameter of this name. A scenario that sets an unread one is warned.</summary>
    bool Uses(string name) => true;

    /// <summary>
    /// <paramref name="parameters"/> are the agent's own values of <see cref="Game.Parameters"/>, and
    /// <paramref name="aggregate"/> is the weighted sum of its neighbors' actions.
    /// </summary>
    double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last);
}

public static class Responses
{
    public static IResponse Best { get; } = new BestResponse();

    /// <summary>Those that a scenario can name.</summary>
    public static IReadOnlyList<IResponse> All { get; private set; } = [Best];

    /// <summary>Lets scenarios name a new kind of agent. Every process of a run must do so, before it reads any file.</summary>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public static void Register(IResponse response)
    {
        if (All.Any(known => known.Text == response.Text))
            throw new ArgumentException($"There is a response called {response.Text} already. Choose another name.");
        All = [.. All, response];
    }

    /// <summary>The response that a saved file names, or else its formula.</summary>
    /// <exception cref="FormulaException">The text is neither.</exception>
    public static IResponse Of(string text, IReadOnlyList<AgentParameter> parameters) =>
        All.FirstOrDefault(known => known.Text == text)
            ?? new Formula(text, parameters.Select(each => each.Name), wasSaved: true);

    private sealed class BestResponse : IResponse
    {
        public PlayFeature Feature { get; } = new(PlayFeature.LinearResponses, "linear best responses");

        public bool IsAffine => true;

        public bool Uses(string name) => name is "s" or "u" or "q" or "w" or "d";

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last) =>
            payoff.BestResponse(aggregate, intervention);
    }
}
