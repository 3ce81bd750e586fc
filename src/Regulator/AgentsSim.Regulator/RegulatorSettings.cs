namespace AgentsSim.Regulator;

/// <summary>All that the regulator is told before it starts to observe. The budget is in <see cref="Design"/>.</summary>
public sealed record RegulatorSettings(double[] Target, ProbeSettings Probe, DesignOptions Design)
{
    public const double UsualGain = 0.1;

    public PolicyKind Policy { get; init; }

    /// <summary>Of <see cref="PolicyKind.Integral"/>.</summary>
    public double Gain { get; init; } = UsualGain;

    public bool Probes => Policy is PolicyKind.Designed or PolicyKind.Constant;
}

/// <summary>The paper's regulator, or a baseline to compare it with.</summary>
public enum PolicyKind { Designed, None, Constant, Integral }

/// <summary>When steering stops.</summary>
public sealed record SteerSettings(int Rounds = 5000, double Tolerance = 1e-6)
{
    /// <summary>The largest error must stay within the tolerance for this many rounds.</summary>
    public const int SettledRounds = 10;
}

public enum RecordKind { Csv, Parquet, Summary }
