namespace AgentsSim.Regulator;

/// <summary>An event changed more than d in this round: <c>What</c> is "q", "w", "a link" or a formula's parameter.</summary>
public sealed record Reshaping(string What, int Round);

/// <summary>
/// What private events did between two rounds: either they <c>Reshaped</c> the game, or at most they moved the agents' d, last
/// in round <c>LastShift</c>.
/// </summary>
public sealed record GameChange(Reshaping? Reshaped, int? LastShift);

/// <summary>What the experimenter knows of the private events. It is asked only for the verdict, when play is over.</summary>
public interface IGameHistory
{
    /// <summary>
    /// Of the events after round <paramref name="earlier"/>, up to and including round <paramref name="later"/>.
    /// </summary>
    GameChange Between(int earlier, int later);

    /// <summary>How far those events moved each agent's d.</summary>
    double[] ShiftBetween(int earlier, int later);

    /// <summary>The name of an agent whose links, after that round's events, are not as the brief declares; or null.</summary>
    string? AgentOffDeclaredNetwork(int round);

    /// <summary>The true u*, once the events of that round have happened.</summary>
    double[] InterventionsHolding(double[] target, int round);
}
