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
            .Select(line => CommandLineParser.SplitCommandLine(line).Skip(1).ToArray())];

        foreach (string[] command in commands)
            (await Tool.RunAsync(temp.Path, command)).Exited(0);

        Assert.Superset(
            new HashSet<string> { "run", "design", "sweep", "privacy" }, commands.Select(words => words[0]).ToHashSet());
        Assert.All(["tight", "clustered", "study", "demo"], folder => Assert.True(File.Exists(temp[$"{folder}/report.html"])));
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

    private static string Anchor(string heading) =>
        string.Concat(
            heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'));

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex Link();
}
