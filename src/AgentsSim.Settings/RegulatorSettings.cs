using AgentsSim.Design;

namespace AgentsSim.Settings;

/// <summary>All that the regulator is told before it starts to observe. The budget is in <see cref="Design"/>.</summary>
internal sealed record RegulatorSettings(double[] Target, ProbeSettings Probe, DesignOptions Design);

/// <summary>Random interventions from Low to High. Rounds and Guard are chosen to fit when absent.</summary>
internal sealed record ProbeSettings(int? Rounds = null, double Low = -2, double High = 2, double? Guard = null);

/// <summary>When steering stops.</summary>
internal sealed record SteerSettings(int Rounds = 5000, double Tolerance = 1e-6)
{
    /// <summary>The largest error must stay within the tolerance for this many rounds.</summary>
    public const int SettledRounds = 10;
}

internal enum RecordKind { Csv, Parquet, Summary }
