namespace AgentsSim.Tables;

/// <summary>One round as logged. NaN marks an empty cell; a round with no arrays could not be used at all.</summary>
/// <param name="Stretch">Numbers the pairs of episode and phase, in order of appearance.</param>
/// <param name="Number">One more than that of the round before, unless there is a gap. Null if the log tells no time.</param>
/// <param name="At">Where it stands, for <see cref="LogNotes"/>.</param>
/// <param name="Actions">One for each agent.</param>
/// <param name="Interventions">Those that are logged beside the actions.</param>
internal sealed record LoggedRound(int Stretch, long? Number, long At, double[]? Actions, double[]? Interventions)
{
    /// <summary>The round or date, as the log spells it.</summary>
    public string? Time { get; init; }

    /// <summary>Where each agent stands, if the round has a row for each.</summary>
    public long[]? AgentsAt { get; init; }
}

/// <summary>What every layout is read into.</summary>
internal sealed record LoggedPlay(IReadOnlyList<string> Names, List<LoggedRound> Rounds, LogNotes Notes);
