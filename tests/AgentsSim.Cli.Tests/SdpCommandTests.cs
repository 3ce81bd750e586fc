using System.Text;
using System.Text.Json;

namespace AgentsSim.Cli.Tests;

public class SdpCommandTests
{
    [Fact]
    public async Task An_optimum_is_printed_from_a_file_saved_on_Windows()
    {
        using var folder = new TempFolder();
        string largestEigenvalue = "\"λ max\n1\n1\n2\n1\n0 1 1 1 2\n0 1 2 2 2\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 1\n";
        await File.WriteAllTextAsync(folder["p.dat-s"], largestEigenvalue.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        JsonElement answer = (await Tool.RunAsync(folder.Path, "sdp", "p.dat-s", "--json")).Exited(0).Json;
        Assert.Equal("optimal", answer.GetProperty("status").GetString());
        Assert.Equal(3, answer.GetProperty("objective").GetDouble(), 1e-7);
    }

    [Fact]
    public async Task Infeasibility_is_a_negative_answer_without_an_objective()
    {
        using var folder = new TempFolder();
        folder.Write("p.dat-s", "1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n");
        JsonElement answer = (await Tool.RunAsync(folder.Path, "sdp", "p.dat-s", "--json")).Exited(1).Json;
        Assert.Equal("primal_infeasible", answer.GetProperty("status").GetString());
        Assert.Equal(JsonValueKind.Null, answer.GetProperty("objective").ValueKind);
    }

    [Fact]
    public async Task A_damaged_file_is_bad_input()
    {
        using var folder = new TempFolder();
        folder.Write("p.dat-s", "1\n1\n2\n1\n1 1 3 1 1\n");
        ToolResult result = (await Tool.RunAsync(folder.Path, "sdp", "p.dat-s")).Exited(2);
        Assert.Contains("p.dat-s, line 5: the row is 3", result.Errors, StringComparison.Ordinal);
    }
}
