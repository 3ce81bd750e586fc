using AgentsSim.Games;

namespace AgentsSim.Simulation;

/// <summary>All that an agent knows when it revises. Its parameters are as its mask and the events have left them.</summary>
public readonly struct Turn
{
    private readonly Payoff payoff;
    private readonly string[] names;
    private readonly double[] parameters;

    internal Turn(in Payoff payoff, string[] names, double[] parameters, double aggregate, double intervention, double last)
    {
        (this.payoff, this.names, this.parameters) = (payoff, names, parameters);
        (Aggregate, Intervention, LastAction) = (aggregate, intervention, last);
    }

    /// <summary>The agent's place in <see cref="RunResult.Agents"/>, from 0.</summary>
    public int Agent => (int)parameters[^1];

    /// <summary>
    /// The round that it answers, from 0 in each episode. In free mode, which has no rounds, it counts the agent's own ticks.
    /// </summary>
    public long Round { get; internal init; }

    /// <summary>The turn is no part of play: an analysis, such as the search for Nash, is trying the agent out.</summary>
    public bool IsTrial { get; internal init; }

    /// <summary>s: the weighted sum of the neighbors' actions, as they have reached it.</summary>
    public double Aggregate { get; }

    /// <summary>u: the intervention that has reached it.</summary>
    public double Intervention { get; }

    /// <summary>x: its own last action.</summary>
    public double LastAction { get; }

    /// <summary>Its <c>game.q</c>.</summary>
    public double Q => payoff.Q;

    /// <summary>Its <c>game.w</c>.</summary>
    public double W => payoff.W;

    /// <summary>Its <c>game.d</c>.</summary>
    public double D => payoff.D;

    /// <summary>What a built-in agent would play: (ws + d + u) / q.</summary>
    public double BestResponse => payoff.BestResponse(Aggregate, Intervention);

    /// <summary>Its value of one of <c>game.parameters</c>.</summary>
    /// <exception cref="KeyNotFoundException">The scenario has no such parameter.</exception>
    public double Parameter(string name) => Array.IndexOf(names, name) is >= 0 and int index
        ? parameters[index]
        : throw new KeyNotFoundException($"game.parameters has no '{name}'. Add it there, in lower case.");
}
