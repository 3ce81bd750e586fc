namespace AgentsSim.Networks;

/// <summary>Counts the rows that share an oddity, for one warning about them all.</summary>
internal sealed class Tally
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    public void Note(long line) => FirstLine = Count++ == 0 ? line : FirstLine;
}
