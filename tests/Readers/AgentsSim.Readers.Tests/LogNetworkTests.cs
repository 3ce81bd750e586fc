using AgentsSim.Common;
using AgentsSim.Games;
using AgentsSim.Networks;

namespace AgentsSim.Readers.Tests;

/// <summary>A network file is matched to a log's agents by name.</summary>
public sealed class LogNetworkTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Agents_take_the_logs_order_and_one_that_is_not_named_has_no_links()
    {
        Network network = Read("source,target,weight\nann,Bob,2\nCy,Bob,3\nBob,Cy,4\n", "Cy", "Dee", "Bob", "Ann");

        Assert.Equal([0, 1, 1, 3, 3], network.RowStarts);
        Assert.Equal([2, 0, 3], network.Sources);
        Assert.Equal([4, 3, 2], network.Weights);
        Assert.Contains(warnings, warning => warning.Contains("'Dee'", StringComparison.Ordinal));
    }

    [Fact]
    public void A_matrix_without_names_is_matched_by_position()
    {
        Assert.Equal([0, 1, 1], Read("0,0.5\n0,0\n", "North", "South").RowStarts);
        Assert.Contains(warnings, warning => warning.Contains("by position", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("source,target\nAnn,Bop\n", "only in the network: 'Bop'")]
    [InlineData("source,target\n1,2\n", "only in the network: '1', '2'")]
    public void An_agent_that_the_log_lacks_is_refused(string links, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(links, "Ann", "Bob")).Message, StringComparison.Ordinal);

    private Network Read(string text, params string[] names)
    {
        folder.Write("network.csv", text);
        return LogNetwork.Read(folder["network.csv"], new(), names, warnings.Add);
    }
}
