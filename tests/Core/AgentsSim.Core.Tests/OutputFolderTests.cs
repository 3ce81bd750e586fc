using AgentsSim.Common;

namespace AgentsSim.Core.Tests;

/// <summary>Only files that we wrote are removed or replaced.</summary>
public sealed class OutputFolderTests : IDisposable
{
    private readonly TempFolder temp = new();

    public OutputFolderTests()
    {
        using (Output(force: false).Claim())
        {
            AtomicFile.WriteText(temp["out/summary.json"], "ours");
            AtomicFile.WriteText(temp["out/plots/a.svg"], "ours");
        }
    }

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Force_removes_what_was_written_and_nothing_beside_it()
    {
        string[] mine = ["notes.txt", "plots/mine.svg", "checkpoints/model.checkpoint", "summary.json.partial", "design.d.npy"];
        Array.ForEach(mine, name => temp.Write("out/" + name, "mine"));
        CheckpointFile.Write(temp["out/checkpoints/node-1.7.checkpoint"], 1, [], _ => { });
        File.WriteAllText(Scratch.PathIn(temp["out/checkpoints"]), "left by a killed run");
        File.WriteAllText(Scratch.PathIn(temp["out"]), "left by a killed run");

        Assert.Contains("--force", Refusal(Output(force: false)));
        Output(force: true).Claim().Dispose();
        Assert.Equal(mine.Append("agentssim.files").Order(), Held());

        AtomicFile.WriteText(temp["out/summary.json"], "ours again");
        Assert.All(mine, name => Assert.Equal("mine", File.ReadAllText(temp["out/" + name])));
    }

    [Theory]
    [InlineData("summary.json", "has been changed")]
    [InlineData("regulator/log.csv", "is not among the files")]
    [InlineData("regulator", "needs a folder")]
    [InlineData("run.lock", "run.lock")]
    [InlineData("agentssim.files", "list of its files")]
    public void A_users_file_under_our_name_is_refused_without_advising_force(string name, string cause)
    {
        temp.Write("out/" + name, "mine");
        string[] before = Held();

        Assert.All([Refusal(Output(force: false)), Refusal(Output(force: true))], message =>
        {
            Assert.Contains(cause, message);
            Assert.DoesNotContain("--force", message);
        });
        Assert.Equal(before, Held());
        Assert.Equal("mine", File.ReadAllText(temp["out/" + name]));
    }

    [Fact]
    public void Nothing_is_written_or_removed_through_a_link()
    {
        Directory.Move(temp["out/plots"], temp["kept"]);
        Directory.CreateSymbolicLink(temp["out/plots"], temp["kept"]);
        File.CreateSymbolicLink(temp["out/report.html"], temp["nowhere"]);

        Output(force: true).Claim().Dispose();

        Assert.Throws<InputException>(() => AtomicFile.WriteText(temp["out/plots/a.svg"], "new"));
        Assert.Throws<InputException>(() => AtomicFile.WriteText(temp["out/report.html"], "new"));
        Assert.Equal("ours", File.ReadAllText(temp["kept/a.svg"]));
        Assert.True(Paths.IsLink(temp["out/report.html"]));
    }

    [Fact]
    public void An_input_is_kept_under_any_of_its_names()
    {
        Directory.CreateSymbolicLink(temp["alias"], "out");
        File.CreateSymbolicLink(temp["input.json"], "alias/summary.json");

        Assert.Contains("which is an input", Refusal(Output(force: false) with { Inputs = [temp["input.json"]] }));
        Assert.Contains("which is an input", Refusal(Output(force: true) with { Inputs = [temp["alias/summary.json"]] }));
    }

    [Fact]
    public void A_list_cannot_lead_out_of_its_folder_and_a_newer_one_is_refused()
    {
        string outside = temp.Write("outside.txt", "ours"), list = temp["out/agentssim.files"];
        string stamp = File.ReadLines(list).Last().Split(' ')[0];
        temp.Write("out/notes.txt", "mine");
        File.AppendAllLines(
            list, [$"{stamp} ../outside.txt", $"{stamp} {outside}", $"{stamp} plots/../../outside.txt", "growing notes.txt"]);
        Assert.Equal(["plots/a.svg", "summary.json"], OwnFiles.In(temp["out"]).Order());

        File.WriteAllText(list, File.ReadAllText(list).Replace("Version 1", "Version 2", StringComparison.Ordinal));
        Assert.Contains("newer than this release", Refusal(Output(force: true)));
    }

    [Fact]
    public void A_growing_file_is_ours_after_a_crash_until_it_is_replaced_or_changed_after_its_seal()
    {
        string path = temp["out/trajectory.csv"];
        File.AppendAllText(temp["out/agentssim.files"], "12:torn");
        OwnFiles.Grow(path);
        File.WriteAllText(path, "year,price\n");
        Assert.NotNull(OwnFiles.Obstacle(path));

        File.WriteAllText(path, "round,episode,phase,x_1\n0,0,pro");
        Assert.Null(OwnFiles.Obstacle(path));
        OwnFiles.Seal(path);
        Assert.Null(OwnFiles.Obstacle(path));

        File.AppendAllText(path, "my remark");
        Assert.Contains("has been changed", OwnFiles.Obstacle(path));
    }

    [Fact]
    public void Without_a_list_no_file_is_ours_to_delete()
    {
        OwnFiles.Delete(temp.Write("elsewhere/summary.json", "mine"));

        Assert.Equal("mine", File.ReadAllText(temp["elsewhere/summary.json"]));
    }

    [Fact]
    public void A_folder_in_use_is_refused_as_such()
    {
        using (FolderLock.Take(temp["out"]))
            Assert.All([false, true], force => Assert.Contains("in use", Refusal(Output(force))));
        Assert.False(File.Exists(temp["out/run.lock"]));
    }

    private static string Refusal(OutputFolder output) => Assert.Throws<InputException>(output.Claim).Message;

    private OutputFolder Output(bool force) => new(temp["out"], force, ["summary.json", "regulator/log.csv"]);

    private string[] Held() => [.. Directory.GetFiles(temp["out"], "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(temp["out"], path).Replace('\\', '/')).Order()];
}
