using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace AgentsSim.Cli.Tests.Library;

public class PackageTests
{
    // No other copy in the machine's package folder can have this version.
    private const string Version = "0.0.0-test";

    [Fact]
    public async Task The_documented_examples_run_on_the_packages_alone()
    {
        using var folder = new TempFolder();
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        await Task.WhenAll(((string[])["Design", "Simulation"]).Select(name => Dotnet(
            Repository.Root, "pack", $"src/AgentsSim.{name}", "--no-build", "-c", configuration, "-o", folder["feed"],
            $"-p:PackageVersion={Version}")));

        Assert.Equal(["Common", "Core", "Design"], Assemblies(folder, "Design", "lib"));
        Assert.Equal(["Common", "Design"], Assemblies(folder, "Design", "ref"));
        Assert.Equal(["Simulation"], Assemblies(folder, "Simulation", "ref"));
        Assert.Empty(Assemblies(folder, "Simulation", "lib").Intersect(Assemblies(folder, "Design", "lib")));
        AssertVersionsAreBoundedAsTheManualSays(folder);
        await Task.WhenAll(RunExampleAsync(folder, "Design"), RunExampleAsync(folder, "Simulation"));
        Assert.Equal(["MathNet.Numerics"], OutsidePackages(folder["Design/out/app.deps.json"]));
        string built = Repository.PathOf($"src/AgentsSim.Simulation/bin/{configuration}/net10.0/AgentsSim.Simulation.deps.json");
        Assert.Equal(OutsidePackages(built), OutsidePackages(folder["Simulation/out/app.deps.json"]));
    }

    private static void AssertVersionsAreBoundedAsTheManualSays(TempFolder folder)
    {
        using ZipArchive package = ZipFile.OpenRead(folder[$"feed/AgentsSim.Simulation.{Version}.nupkg"]);
        using Stream nuspec = package.GetEntry("AgentsSim.Simulation.nuspec").Open();
        Dictionary<string, string> ranges = XDocument.Load(nuspec).Descendants()
            .Where(element => element.Name.LocalName == "dependency")
            .ToDictionary(element => element.Attribute("id").Value, element => element.Attribute("version").Value);
        string[] manual = File.ReadAllLines(Repository.PathOf("docs/bring-your-own.md"));

        foreach (string id in (string[])["Akka", "Akka.Cluster", "Akka.Hosting", "Akka.Logger.Serilog", "Akka.Remote"])
            Assert.Matches(@"^\[[\d.]+, [\d.]+\)$", ranges[id]);
        Assert.Matches(@"^\[[\d.]+\]$", ranges["Parquet.Net"]);
        foreach (string id in ranges.Keys.Where(id => id.StartsWith("Akka", StringComparison.Ordinal) || id == "Parquet.Net"))
        {
            string row = Assert.Single(manual, line =>
                line.StartsWith('|') && line.Contains($"`{id}`", StringComparison.Ordinal));
            Assert.Contains($"`{ranges[id]}`", row, StringComparison.Ordinal);
        }
    }

    private static async Task RunExampleAsync(TempFolder folder, string name)
    {
        string manual = string.Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(File.ReadAllText));
        Match[] examples = [.. Regex.Matches(manual, "```csharp\n([^`]*)```\n\n```text\n([^`]*)```")
            .Where(each => each.Value.Contains("AgentsSim.Simulation", StringComparison.Ordinal) == (name == "Simulation"))];
        Assert.NotEmpty(examples);

        // Other packages come from the machine's package folder, so nothing is downloaded, and nothing is left behind in it.
        string installed = (await Dotnet(folder.Path, "nuget", "locals", "global-packages", "--list")).Split(": ", 2)[1].Trim();
        folder.Write($"{name}/Program.cs", AsOneProgram(examples.Select(example => example.Groups[1].Value)));
        folder.Write($"{name}/app.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
                <RestoreSources>../feed;{installed}</RestoreSources>
                <RestoreFallbackFolders>{installed}</RestoreFallbackFolders>
                <RestorePackagesPath>packages</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="AgentsSim.{name}" Version="{Version}" />
              </ItemGroup>
            </Project>
            """);
        await Dotnet(folder[name], "build", "--disable-build-servers", "-o", "out");

        string shown = string.Concat(examples.Select(example => example.Groups[2].Value));
        Assert.Equal(shown, (await Dotnet(folder[name], "out/app.dll")).ReplaceLineEndings("\n"));
    }

    // One build serves them all. Each keeps a scope of its own, below the usings that it begins with.
    private static string AsOneProgram(IEnumerable<string> programs)
    {
        string[][] parts = [.. programs.Select(program => program.Split("\n\n", 2))];
        IEnumerable<string> usings = parts.SelectMany(part => part[0].Split('\n')).Distinct();
        return string.Join('\n', usings.Concat(parts.Select(part => $"{{\n{part[1]}}}")));
    }

    private static string[] Assemblies(TempFolder folder, string name, string part)
    {
        using ZipArchive package = ZipFile.OpenRead(folder[$"feed/AgentsSim.{name}.{Version}.nupkg"]);
        return [.. package.Entries
            .Where(entry => entry.FullName.StartsWith(part, StringComparison.Ordinal) && Path.GetExtension(entry.Name) == ".dll")
            .Select(entry => entry.Name.Split('.')[^2]).Order()];
    }

    private static string[] OutsidePackages(string depsFile) =>
    [
        .. JsonDocument.Parse(File.ReadAllText(depsFile)).RootElement.GetProperty("libraries").EnumerateObject()
            .Where(library => library.Value.GetProperty("type").GetString() == "package")
            .Select(library => library.Name.Split('/')[0])
            .Where(id => !id.StartsWith("AgentsSim", StringComparison.Ordinal)).Order(),
    ];

    private static async Task<string> Dotnet(string folder, params string[] args)
    {
        var start = new ProcessStartInfo("dotnet", args)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["MSBUILDDISABLENODEREUSE"] = start.Environment["DOTNET_NOLOGO"] = "1";
        using Tool dotnet = Tool.Start(start);
        return (await dotnet.EndAsync()).Exited(0).Output;
    }
}
