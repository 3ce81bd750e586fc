using System.CommandLine;
using System.Diagnostics;
using AgentsSim.Cli.Commands;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Tests;

/// <summary>Input past a limit is refused at once, in the user's words.</summary>
public sealed class LimitTests
{
    [Theory]
    [InlineData("1000000000000")]
    [InlineData("1e3")]
    [InlineData("many")]
    public void No_option_names_a_type_when_its_value_is_no_number(string value)
    {
        Command[] commands =
            [RunCommand.Create(), SweepCommand.Create(), SplitCommand.Create(), AuditCommand.Create(), PrivacyCommand.Create()];
        var numeric = commands.SelectMany(command => command.Options.Select(option => (command, option)))
            .Where(each => each.option.ValueType == typeof(int) || each.option.ValueType == typeof(int?)).ToList();

        Assert.NotEmpty(numeric);
        Assert.All(numeric, each =>
        {
            string message = Refusal(each.command, each.option.Name, value);
            Assert.Contains($"{each.option.Name} is '{value}'. Give a whole number from ", message);
            Assert.DoesNotContain("System.", message);
        });
        var later = new Command("later") { new Option<int>("--new") };
        Assert.StartsWith($"--new is '{value}'. Give a whole", Refusal(later, "--new", value));
    }

    [Theory]
    [InlineData("--force", "3")]
    [InlineData("--live", "yes")]
    public void A_switch_with_a_stray_value_is_refused_and_the_value_is_taken_for_no_file(string name, string value) =>
        Assert.StartsWith($"{name} is '{value}'. Give true or false", Refusal(RunCommand.Create(), $"{name}={value}"));

    [Theory]
    [InlineData("auto")]
    [InlineData("diagonal")]
    public void A_probe_that_no_log_could_hold_is_refused_for_every_method(string method)
    {
        Scenario scenario = ScenarioSource.Default.Load([$"regulator.design.method={method}", "regulator.probe.rounds=1e9"]);

        Assert.Contains("holds at most", Assert.Throws<InputException>(() => RunLimits.Check(scenario)).Message);
    }

    [Theory]
    [InlineData("run", 128, true)]
    [InlineData("run --help", 128, false)]
    [InlineData("verify out", 128, false)]
    [InlineData("run --nodes 2", 256, false)]
    [InlineData("run --nodes 32", 256, true)]
    public void Only_a_command_that_needs_more_open_files_is_refused(string line, int limit, bool refused) =>
        Assert.Equal(refused, OpenFileLimit.Complaint(line.Split(' '), limit) is not null);

    [Fact]
    public async Task With_128_open_files_a_run_says_so()
    {
        if (!OperatingSystem.IsLinux())
            return;
        using var temp = new TempFolder();
        ProcessStartInfo start = Tool.StartInfo(temp.Path, "run", "--json");
        foreach (string word in new[] { start.FileName, "ulimit -n 128 && exec \"$0\" \"$@\"", "-c" })
            start.ArgumentList.Insert(0, word);
        start.FileName = "sh";

        using var tool = Tool.Start(start);

        Assert.Contains("may open 128 files", (await tool.EndAsync()).Exited(3).Json.GetProperty("error").GetString());
    }

    private static string Refusal(Command command, params string[] args) =>
        Assert.Throws<InputException>(() => Usage.Require(command.Parse(args), args)).Message;
}
