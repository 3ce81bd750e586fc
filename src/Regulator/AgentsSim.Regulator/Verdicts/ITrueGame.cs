namespace AgentsSim.Regulator;

/// <summary>The experimenter's checks of the game that the agents really play. They are made only when play is over.</summary>
public interface ITrueGame
{
    /// <summary>Null if the game and the goal after the last event are as the theorem of the self-tuning law assumes.</summary>
    /// <param name="fromStart">The law took over at the game's start, and not wherever a probe had left play.</param>
    Reason? AgainstSelfTuning(bool fromStart);

    /// <summary>The same for a run that is steered by prices, with the caps after the last event.</summary>
    Reason? AgainstPrices();
}
