using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace AgentsSim.Cli.Tests;

/// <summary>The manual says what the product does.</summary>
public partial class ManualTests
{
    private const string FromClone = "dotnet run --project src/AgentsSim.Cli -c Release -- ";

    [Fact]
    public async Task The_commands_of_the_readme_work_in_order()
    {
        using var temp = new TempFolder();
        string[][] commands = [.. File.ReadLines(Repository.PathOf("README.md"))
            .Select(line => line.Split(" #")[0].Replace(FromClone, "agentssim ", StringComparison.Ordinal))
            .Where(line => line.StartsWith("agentssim ", StringComparison.Ordinal))
            .Select(Arguments)];

        foreach (string[] command in commands)
            (await Tool.RunAsync(temp.Path, command)).Exited(0);

        Assert.Superset(
            new HashSet<string> { "run", "design", "sweep", "privacy" }, commands.Select(words => words[0]).ToHashSet());
        Assert.All(["tight", "clustered", "study", "demo"], folder => Assert.True(File.Exists(temp[$"{folder}/report.html"])));
    }

    [Fact]
    public async Task The_tutorial_prints_what_it_shows_and_ends_in_its_figure()
    {
        using var temp = new TempFolder();
        string printed = "";
        foreach (Match block in Block().Matches(File.ReadAllText(Repository.PathOf("docs/tutorial.md"))))
        {
            (string language, string text) = (block.Groups["language"].Value, block.Groups["text"].Value);
            if (language == "sh")
                printed = (await Tool.RunAsync(temp.Path, Arguments(text.Trim()))).Exited(0).Output;
            else if (language == "text")
                Assert.All(text.Split('\n'), line => Assert.Contains(line, printed, StringComparison.Ordinal));
            else
                temp.Write(block.Groups["file"].Value, text);
        }

        Assert.Contains("Square", File.ReadAllText(temp["policies/plots/policies-steering.svg"]), StringComparison.Ordinal);
        Assert.Contains("designed,", File.ReadLines(temp["policies/runs.csv"]).Single(row => row.Contains(",converged,")));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        string[] pages = [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];
        var links = pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (page, link))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, each =>
        {
            (string file, string anchor) = (each.link.Groups["file"].Value, each.link.Groups["anchor"].Value);
            string[] lines = File.ReadAllLines(file == "" ? each.page : Path.Combine(Path.GetDirectoryName(each.page), file));
            if (anchor != "")
                Assert.Contains(anchor, lines.Where(line => line.StartsWith('#')).Select(Anchor));
        });
    }

    private static string[] Arguments(string line) => [.. CommandLineParser.SplitCommandLine(line).Skip(1)];

    private static string Anchor(string heading) =>
        string.Concat(
            heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'));

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex Link();

    // A fenced block, and the file that the sentence before it says to save it as.
    [GeneratedRegex(@"(as `(?<file>[^`]+)`:\n\n)?```(?<language>\w+)\n(?<text>[^`]*)```")]
    private static partial Regex Block();
}
