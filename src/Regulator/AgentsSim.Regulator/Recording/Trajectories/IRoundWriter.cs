namespace AgentsSim.Regulator.Recording;

/// <summary>One file that a run's rounds are streamed to. Each is opened anew or from what <see cref="Save"/> wrote.</summary>
internal interface IRoundWriter : IDisposable
{
    void Write(RoundRecord round);

    /// <summary>Forces the rounds so far to disk, and writes what is needed to carry on from here.</summary>
    void Save(BinaryWriter state);

    /// <summary>Leaves a readable file with every round so far. Saved states stay valid, and more rounds may follow.</summary>
    void Complete();
}
