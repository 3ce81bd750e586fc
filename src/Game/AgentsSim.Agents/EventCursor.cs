namespace AgentsSim.Agents;

/// <summary>
/// How far an agent has come through its events. A checkpoint does not hold this, because a resumed agent goes through them all
/// again in its first turn.
/// </summary>
internal struct EventCursor
{
    private int ownPast;
    private int commonPast;

    /// <summary>Moves past the next event that is due by this round of steering, and returns it, if there is one.</summary>
    public OwnEvent? Next(OwnEvent[] own, OwnEvent[] common, int round)
    {
        bool ownIsDue = ownPast < own.Length && own[ownPast].Round <= round;
        bool commonIsDue = commonPast < common.Length && common[commonPast].Round <= round;
        if (ownIsDue && (!commonIsDue || own[ownPast].IsBefore(common[commonPast])))
            return own[ownPast++];
        return commonIsDue ? common[commonPast++] : null;
    }
}
