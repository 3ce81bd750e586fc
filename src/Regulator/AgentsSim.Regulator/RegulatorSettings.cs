namespace AgentsSim.Regulator;

/// <summary>All that the regulator is told before it starts to observe. The budget is in <see cref="Design"/>.</summary>
public sealed record RegulatorSettings(double[] Target, ProbeSettings Probe, DesignOptions Design);

/// <summary>When steering stops.</summary>
public sealed record SteerSettings(int Rounds = 5000, double Tolerance = 1e-6)
{
    /// <summary>The largest error must stay within the tolerance for this many rounds.</summary>
    public const int SettledRounds = 10;
}

public enum RecordKind { Csv, Parquet, Summary }
