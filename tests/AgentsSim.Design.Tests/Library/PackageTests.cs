using System.Diagnostics;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace AgentsSim.Design.Tests.Library;

public class PackageTests
{
    [Fact]
    public async Task The_documented_example_runs_on_the_package_alone()
    {
        using var folder = new TempFolder();
        string page = File.ReadAllText(Repository.PathOf("docs/library.md"));
        string Block(string language) => Regex.Match(page, $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        await Dotnet(Repository.Root, "pack", "src/AgentsSim.Design", "--no-build", "-c", configuration, "-o", folder["feed"]);
        using (ZipArchive package = ZipFile.OpenRead(Assert.Single(Directory.GetFiles(folder["feed"]))))
        {
            Assert.Equal(
                [
                    "lib/net10.0/AgentsSim.Common.dll", "lib/net10.0/AgentsSim.Core.dll", "lib/net10.0/AgentsSim.Design.dll",
                    "ref/net10.0/AgentsSim.Common.dll", "ref/net10.0/AgentsSim.Design.dll",
                ],
                package.Entries.Select(entry => entry.FullName).Where(name => Path.GetExtension(name) == ".dll").Order());
        }

        // MathNet comes from the machine's package folder, so nothing is downloaded, and nothing is left behind in it.
        string installed = (await Dotnet(folder.Path, "nuget", "locals", "global-packages", "--list")).Split(": ", 2)[1].Trim();
        foreach (string package
            in Directory.GetFiles(Path.Combine(installed, "mathnet.numerics"), "*.nupkg", SearchOption.AllDirectories))
            File.Copy(package, folder[$"feed/{Path.GetFileName(package)}"]);
        folder.Write("app/Program.cs", Block("csharp"));
        folder.Write("app/app.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
                <RestoreSources>../feed</RestoreSources>
                <RestorePackagesPath>../packages</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="AgentsSim.Design" Version="*" />
              </ItemGroup>
            </Project>
            """);
        await Dotnet(folder["app"], "build", "--disable-build-servers", "-o", "out");

        Assert.Equal(Block("text"), (await Dotnet(folder["app"], "out/app.dll")).ReplaceLineEndings("\n"));
        Assert.Equal(
            ["agentssim.design", "mathnet.numerics"],
            Directory.GetDirectories(folder["packages"]).Select(Path.GetFileName).Order());
    }

    private static async Task<string> Dotnet(string folder, params string[] args)
    {
        var start = new ProcessStartInfo("dotnet", args) { WorkingDirectory = folder, RedirectStandardOutput = true };
        start.Environment["MSBUILDDISABLENODEREUSE"] = start.Environment["DOTNET_NOLOGO"] = "1";
        using Process process = Process.Start(start)!;
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, output);
        return output;
    }
}
