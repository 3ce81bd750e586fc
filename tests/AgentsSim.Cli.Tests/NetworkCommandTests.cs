using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace AgentsSim.Cli.Tests;

public sealed class NetworkCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task It_prints_the_counts_and_the_spectral_radius_and_warns_aside()
    {
        folder.Write("net.csv", "source;target;weight\na;b;0,5\nb;a;8\nc;c;1\n");
        ToolResult result = (await Tool.RunAsync(folder.Path, "network", "net.csv", "--json")).Exited(0);
        Assert.Equal(["agents", "links", "spectral_radius"], result.Json.EnumerateObject().Select(field => field.Name));
        Assert.Equal((3, 2), (result.Json.GetProperty("agents").GetInt32(), result.Json.GetProperty("links").GetInt32()));
        Assert.Equal(2, result.Json.GetProperty("spectral_radius").GetDouble(), tolerance: 1e-9);
        Assert.Contains("dropped 1 self-link", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Its_flags_reach_the_reader()
    {
        folder.Write("net.csv", "buyer;seller;cost\na;b;1.500\nb;c;3.000\n");
        const string Flags = "--header true --decimal comma --weight cost --transpose --normalize max --list --json";
        ToolResult result = (await Tool.RunAsync(folder.Path, ["network", "net.csv", .. Flags.Split(' ')])).Exited(0);
        JsonElement first = result.Json.GetProperty("edges")[0];
        Assert.Equal("b a 0.5", string.Join(' ', first.EnumerateObject().Select(field => field.Value.ToString())));
        Assert.Equal("", result.Errors);
    }

    [Fact]
    public async Task Unknown_columns_are_listed_with_the_flag_that_reads_them()
    {
        const string Flag = "--columns source=lender,target=borrower";
        folder.Write("net.csv", "year,lender,borrower\n2020,a,b\n2020,a,c\n2020,b,c\n");
        string refusal = (await Tool.RunAsync(folder.Path, "network", "net.csv")).Exited(2).Errors;
        Assert.Contains("'year', 'lender', 'borrower'", refusal, StringComparison.Ordinal);
        Assert.Contains(Flag, refusal, StringComparison.Ordinal);
        ToolResult result =
            await Tool.RunAsync(folder.Path, ["network", "--undirected", "net.csv", "--json", .. Flag.Split(' ')]);
        Assert.Equal((6, ""), (result.Exited(0).Json.GetProperty("links").GetInt32(), result.Errors));
    }

    [Fact]
    public async Task A_gzip_file_that_was_cut_short_is_bad_input()
    {
        await using (var gzip = new GZipStream(File.Create(folder["net.gz"]), CompressionLevel.Fastest))
            await gzip.WriteAsync(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 5000).Select(i => $"{i} {i + 1}\n"))));
        File.WriteAllBytes(folder["net.gz"], File.ReadAllBytes(folder["net.gz"])[..5000]);
        ToolResult result = (await Tool.RunAsync(folder.Path, "network", "net.gz")).Exited(2);
        Assert.Contains("cut short", result.Errors, StringComparison.Ordinal);
    }
}
