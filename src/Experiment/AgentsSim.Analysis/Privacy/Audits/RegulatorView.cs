using AgentsSim.Tables;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>The regulator's half of an audit: the rounds that were used, and what they gave away. No truth enters here.</summary>
public sealed record RegulatorView(ProbeLog Log, ParameterEstimate Fit)
{
    /// <summary>Opens nothing outside <c>regulator/</c>.</summary>
    public static RegulatorView OfFolder(RunFolder folder, int? maxDelay, Action<string> warn, CancellationToken cancel)
    {
        if (!File.Exists(folder.RegulatorLog))
        {
            throw new InputException(File.Exists(folder.RegulatorBrief)
                ? $"{folder.RegulatorLog} is missing: a very large run keeps it only under record: csv. " +
                    "Run again with --set record=csv."
                : $"{folder.Root} holds no regulator/log.csv. Name a folder that 'run' or 'design' wrote, or a log file. " +
                    "After a split, that is the regulator's folder, and not a node's.");
        }
        DesignOptions told = File.Exists(folder.RegulatorBrief) ? RegulatorBrief.Read(folder).Settings.Design : new();
        return OfLog(new(folder.RegulatorLog, new()), told.Taxes, maxDelay ?? told.MaxDelay, warn, cancel, told.Network);
    }

    /// <summary>Uses the whole log, unless the probe alone fits clearly better, as when delays set in with steering.</summary>
    public static RegulatorView OfLog(
        LogSource source, bool taxes, int maxDelay, Action<string> warn, CancellationToken cancel, KnownNetwork? network = null)
    {
        RegulatorView Of(ProbeLog log) => new(log, BestFit(taxes ? AsSubsidies(log) : log, maxDelay, network, cancel));
        RegulatorView whole = Of(source.Read(warn));
        if (whole.Fit.IsExact)
            return whole;
        try
        {
            ProbeLog probe = (source with { Options = source.Options with { Phase = "probe" } }).Read(_ => { });
            return probe.Rounds < whole.Log.Rounds && Of(probe) is var part && part.Fit.IsClearlyBetterThan(whole.Fit)
                ? part
                : whole;
        }
        catch (Exception noProbe) when (noProbe is InputException or DesignException)
        {
            return whole;
        }
    }

    // The network, if the regulator was told it, makes a short log enough. Under delays a fit without it may still do better.
    private static ParameterEstimate BestFit(ProbeLog log, int maxDelay, KnownNetwork? network, CancellationToken cancel)
    {
        if (network is null || ParameterEstimate.OnNetwork(log, network, cancel) is not { } informed)
            return ParameterEstimate.Of(log, maxDelay, cancel);
        try
        {
            return !informed.IsExact && ParameterEstimate.Of(log, maxDelay, cancel) is { Coupling: not null } plain
                && plain.IsClearlyBetterThan(informed) ? plain : informed;
        }
        catch (DesignException)
        {
            return informed;
        }
    }

    private static ProbeLog AsSubsidies(ProbeLog log) => log with
    {
        Episodes = [.. log.Episodes.Select(episode =>
            episode with { Interventions = [.. episode.Interventions.Select(taxes => Array.ConvertAll(taxes, tax => -tax))] })],
    };

    public AuditRecord ToRecord() => new()
    {
        Names = Log.Names,
        Rounds = Log.Rounds,
        Episodes = Log.Episodes.Count,
        Method = Fit.Method,
        Exact = Fit.IsExact,
        Residual = Fit.Residual,
        Fit = Fit.Fit,
        Estimate = Estimate.Of(Fit) with { QStandardError = Fit.QStandardError, DStandardError = Fit.DStandardError },
    };
}
