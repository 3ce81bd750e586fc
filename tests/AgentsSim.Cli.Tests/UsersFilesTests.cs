using AgentsSim.Analysis.Privacy.Demonstrations;
using AgentsSim.Cli.Running;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests;

/// <summary>No command deletes or overwrites a file that it did not write, or one that it reads.</summary>
public sealed class UsersFilesTests : IDisposable
{
    private static readonly string[] Mine =
    [
        "plots/figure.svg", "nodes/list.csv", "regulator/rules.txt", "checkpoints/model.pt", "design.costs.npy",
        "scenario.resolved.yaml", "summary.json.partial",
    ];

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task A_run_and_its_replacement_leave_a_users_files_and_inputs()
    {
        string[] mine = [.. Mine, "plots/actions.svg", "runs.csv"];
        Array.ForEach(mine, name => temp.Write("out/" + name, "mine"));

        ToolResult first = (await Tool.RunAsync(temp.Path, "run", "--out", "out")).Exited(0);
        Assert.Contains("actions.svg is not among the files", first.Errors);
        ToolResult own = await Tool.RunAsync(temp.Path, "run", "out/scenario.resolved.json", "--out", "out", "--force");
        Assert.Contains("which is an input", own.Exited(2).Errors);

        ResultFolder.At(temp["out"], force: true, RunFolder.Names, []).Claim().Dispose();
        AssertOnly(mine);
    }

    [Theory]
    [InlineData("stopped-steering", "trajectory.parquet")]
    [InlineData("sweep", "trajectory.csv")]
    public void A_folder_of_the_first_release_is_replaced_around_a_users_files(string fixture, string lookAlike)
    {
        Copy(fixture);
        Copy("pages");
        string[] mine = [.. Mine, lookAlike, "audit.json", "plots/error.svg"];
        Array.ForEach(mine, name => temp.Write("out/" + name, "mine"));
        File.Copy(temp["out/plots/network.svg"], temp["out/plots/network-final.svg"]);

        ResultFolder.At(temp["out"], force: true, [], []).Claim().Dispose();

        File.Move(temp["out/plots/network-final.svg"], temp["kept.svg"]);
        AssertOnly(mine);
    }

    [Fact]
    public void A_folder_that_never_held_a_run_has_no_results_whatever_its_files_are_called()
    {
        temp.Write("out/trajectory.csv", "round,episode,phase,x_1,u_1\n0,0,probe,1,2\n");
        temp.Write("out/summary.json", "{\n  \"format_version\": 1,\n  \"mine\": true\n}");

        var refusal = Assert.Throws<InputException>(ResultFolder.At(temp["out"], force: true, RunFolder.Names, []).Claim);

        Assert.Matches("summary.json is not among.*trajectory.csv is not among", refusal.Message);
        Assert.Equal(2, Directory.GetFileSystemEntries(temp["out"]).Length);
    }

    [Fact]
    public void A_sweep_keeps_a_result_that_its_scenario_reads()
    {
        OwnFiles.Track(temp["out"]);
        NpyFile.Write(temp["out/design.u_star.npy"], new(5, null, [12, 8, 10, 6, 10]));
        SweepPlan plan = SweepPlanner.Plan(ScenarioSource.Default, [$"game.d={{npy: '{temp["out/design.u_star.npy"]}'}}"], [], 1);
        IReadOnlyList<string> inputs = SweepPlanner.CheckCells(plan, _ => { }, null, default).Inputs;

        var refusal = Assert.Throws<InputException>(() => Sweep.Open(temp["out"], plan, force: true, inputs));

        Assert.Contains("design.u_star.npy, which is an input", refusal.Message);
    }

    [Fact]
    public void A_demonstration_replaces_its_own_runs_and_no_others()
    {
        foreach (string run in new[] { "epsilon-1", "epsilon-2", "epsilon-7" })
        {
            OwnFiles.Track(temp[$"out/{run}"]);
            AtomicFile.WriteText(temp[$"out/{run}/summary.json"], "a result");
        }
        OwnFiles.Track(temp["out"]);
        JsonFile.Write(DemonstrationRecord.PathIn(temp["out"]), new DemonstrationRecord([new(1, "..", []), new(2, "..", [])]));
        temp.Write("out/epsilon-2/notes.txt", "mine");

        DemonstrationFolder.Claim(temp["out"], [3], force: true, []).Dispose();

        Assert.False(Directory.Exists(temp["out/epsilon-1"]) || File.Exists(temp["out/epsilon-2/summary.json"]));
        Assert.True(File.Exists(temp["out/epsilon-2/notes.txt"]) && File.Exists(temp["out/epsilon-7/summary.json"]));
    }

    [Fact]
    public void The_library_saves_and_exports_only_over_its_own_files()
    {
        Copy("stopped-steering");
        ControllerDesign design = DesignFiles.Load(temp["out"]);
        string[] mine = [temp.Write("other/design.json", "mine"), temp.Write("notes.dat-s", "mine")];

        DesignFiles.Save(temp["out"], design);
        DesignFiles.ExportSdpa(temp["lmi.dat-s"], design);
        DesignFiles.ExportSdpa(temp["lmi.dat-s"], design);
        Assert.Throws<InputException>(() => DesignFiles.Save(temp["other"], design));
        Assert.Throws<InputException>(() => DesignFiles.ExportSdpa(mine[1], design));

        Assert.All(mine, path => Assert.Equal("mine", File.ReadAllText(path)));
    }

    [Fact]
    public async Task Init_keeps_the_edits_to_an_example_and_replaces_no_other_file()
    {
        string edited = Examples.Text("cournot") + "# my remark\n";
        temp.Write("cournot.yaml", edited);
        temp.Write("thesis.yaml", "mine");

        (await Tool.RunAsync(temp.Path, "init", "cournot", "--force")).Exited(0);
        (await Tool.RunAsync(temp.Path, "init", "--out", "thesis.yaml", "--force")).Exited(2);

        Assert.Equal(Examples.Text("cournot"), File.ReadAllText(temp["cournot.yaml"]));
        Assert.Equal((edited, "mine"), (File.ReadAllText(temp["cournot.yaml.1.bak"]), File.ReadAllText(temp["thesis.yaml"])));
    }

    private void Copy(string name)
    {
        string fixture = Repository.PathOf($"tests/AgentsSim.Cli.Tests/Fixtures/v1/{name}");
        foreach (string file in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
            File.Copy(file, temp.Write("out/" + Path.GetRelativePath(fixture, file), ""), overwrite: true);
    }

    private void AssertOnly(string[] mine)
    {
        Assert.Equal(
            mine.Append("agentssim.files").Select(name => Path.GetFullPath(temp["out/" + name])).Order(),
            Directory.GetFiles(temp["out"], "*", SearchOption.AllDirectories).Order());
        Assert.All(mine, name => Assert.Equal("mine", File.ReadAllText(temp["out/" + name])));
    }
}
