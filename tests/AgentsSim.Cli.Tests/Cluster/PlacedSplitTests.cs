using AgentsSim.Hosting.Cluster.Files;

namespace AgentsSim.Cli.Tests.Cluster;

[Collection(Sample.Collection)]
public sealed class PlacedSplitTests : IDisposable
{
    private readonly TempFolder temp = new();

    public PlacedSplitTests()
    {
        temp.Write("game.yaml", Sample.Text);
        IEnumerable<string> rows = Enumerable.Range(1, 12).Reverse().Select(agent => $"{agent},{(agent % 5 == 2 ? 1 : 2)}\n");
        temp.Write("homes.csv", "agent,node\n" + string.Concat(rows));
    }

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Agents_live_where_the_table_says_and_play_the_trajectory_of_one_process()
    {
        (await SplitAsync("--port", $"{Sample.FreePorts(1)[0]}")).Exited(0);

        string[] members = ["regulator.json", "node-1.json", "node-2.json"];
        ToolResult[] ends = await Task.WhenAll(members.Select(file => Tool.RunAsync(temp.Path, "node", file, "--exit-zero")));

        Assert.All(ends, end => end.Exited(0));
        Assert.Equal([1, 6, 11], MemberFile.Read(temp["node-1.json"]).Node!.Agents.Ids);
        Assert.Equal(await Sample.UndisturbedAsync(Sample.Load()), Sample.TrajectoryIn(temp["regulator-out"]));
    }

    [Fact]
    public async Task Another_count_of_nodes_is_refused()
    {
        Assert.Contains("has 2 nodes ('1', '2'), but --nodes is 3", (await SplitAsync("--nodes", "3")).Exited(2).Errors);
        Assert.False(File.Exists(temp["regulator.json"]));
    }

    private Task<ToolResult> SplitAsync(params string[] options) =>
        Tool.RunAsync(temp.Path, ["split", "game.yaml", "--placement", "homes.csv", "--out", ".", .. options]);
}
