namespace AgentsSim.Regulator.Recording;

/// <summary>Where each file of a run lives.</summary>
public sealed record RunFolder(string Root)
{
    /// <summary>
    /// The fixed names that a run writes or reads back. A user's file under one of them is refused before the run starts; under
    /// any other name, when the run comes to write it.
    /// </summary>
    public static IReadOnlyCollection<string> Names { get; } =
    [
        "summary.json", "trajectory.csv", "trajectory.parquet", "digest.json", "design.json", "audit.json", "privacy.json",
        "report.html", "scenario.resolved.json", "run.log", "sweep.json", "demonstration.json", InfluenceFile.Name, "caps.csv",
        "regulator/brief.json", "regulator/log.csv", "regulator/boundary.json", "regulator/key.json", "regulator/shares.csv",
        "checkpoints/plan.json", "checkpoints/member.json", "checkpoints/regulator.checkpoint",
    ];

    public string Summary => At("summary.json");
    public string TrajectoryCsv => At("trajectory.csv");
    public string TrajectoryParquet => At("trajectory.parquet");
    public string Caps => At("caps.csv");
    public string Digest => At("digest.json");
    public string Design => At("design.json");
    public string Audit => At("audit.json");
    public string Privacy => At("privacy.json");
    public string Report => At("report.html");
    public string Plots => At("plots");
    public string Scenario => At("scenario.resolved.json");
    public string Log => At("run.log");
    public string Checkpoints => At(CheckpointFile.Folder);
    public string Nodes => At("nodes");
    public string Regulator => At("regulator");
    public string RegulatorLog => Path.Combine(Regulator, "log.csv");
    public string RegulatorShares => Path.Combine(Regulator, "shares.csv");
    public string RegulatorProbe => Path.Combine(Regulator, "probe.npy");

    public string RegulatorBrief => Path.Combine(Regulator, "brief.json");
    public string RegulatorKey => Path.Combine(Regulator, "key.json");
    public string Boundary => Path.Combine(Regulator, "boundary.json");

    /// <summary>The folder of a design. They count from 1, and the first lies in the run's own.</summary>
    public string OfDesign(int number) => number == 1 ? Root : At(FormattableString.Invariant($"design-{number}"));

    private string At(string name) => Path.Combine(Root, name);
}
