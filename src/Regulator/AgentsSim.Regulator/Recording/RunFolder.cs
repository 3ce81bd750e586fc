namespace AgentsSim.Regulator.Recording;

/// <summary>Where each file of a run lives.</summary>
public sealed record RunFolder(string Root)
{
    /// <summary>What a run, a design or an audit may leave in a folder, and so what <c>--force</c> removes.</summary>
    public static IReadOnlyCollection<string> Results { get; } =
    [
        "summary.json", "trajectory.csv", "trajectory.parquet", "digest.json", "design.json", "design.*.npy",
        "audit.json", "audit.html", "privacy.json", "report.html", "plots", "scenario.resolved.*", "run.log", "regulator",
        "checkpoints", "nodes", "sweep.json", "runs.csv", "policies.json", "demonstration.json",
    ];

    public string Summary => At("summary.json");
    public string TrajectoryCsv => At("trajectory.csv");
    public string TrajectoryParquet => At("trajectory.parquet");
    public string Digest => At("digest.json");
    public string Design => At("design.json");
    public string Audit => At("audit.json");
    public string Privacy => At("privacy.json");
    public string Report => At("report.html");
    public string Plots => At("plots");
    public string Scenario => At("scenario.resolved.json");
    public string Log => At("run.log");
    public string Checkpoints => At("checkpoints");
    public string Nodes => At("nodes");
    public string Regulator => At("regulator");
    public string RegulatorLog => Path.Combine(Regulator, "log.csv");
    public string RegulatorBrief => Path.Combine(Regulator, "brief.json");
    public string Boundary => Path.Combine(Regulator, "boundary.json");

    private string At(string name) => Path.Combine(Root, name);
}
