namespace AgentsSim.Design;

/// <summary>
/// How a log was read from its files. Such a log may have been misread, so a design first tries other readings of one that
/// does not fit.
/// </summary>
/// <param name="place">Given an episode, one of its rounds and an agent: where that action stands, such as "line 14".</param>
/// <param name="sameRow">Each intervention was read from the row of the action that it caused.</param>
public sealed class LogOrigin(Func<int, int, int, string> place, bool sameRow)
{
    internal Func<int, int, int, string> Place => place;

    internal bool SameRow => sameRow;
}
