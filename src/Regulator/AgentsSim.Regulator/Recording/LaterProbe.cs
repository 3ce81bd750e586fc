namespace AgentsSim.Regulator.Recording;

/// <summary>A probe is unfinished while it goes on, and if the run ends first.</summary>
public enum ProbeOutcome { Unfinished, Designed, Failed }

/// <summary>A probe that was taken while steering, from that round of steering on.</summary>
public sealed record LaterProbe(int FromRound, int Rounds, ProbeOutcome Outcome)
{
    /// <summary>Why it failed.</summary>
    public string? Reason { get; init; }

    public string Words
    {
        get
        {
            string taken = $"From steering round {FromRound} the regulator probed again for {Wording.Count(Rounds, "round")}";
            return Outcome switch
            {
                ProbeOutcome.Designed => $"{taken}, and made a new design.",
                ProbeOutcome.Failed => $"{taken}, and found no new design. {Reason}",
                _ => $"{taken}, and had not finished when the run ended.",
            };
        }
    }
}
