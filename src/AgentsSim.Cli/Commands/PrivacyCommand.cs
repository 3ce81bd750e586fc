using System.CommandLine;
using System.Globalization;
using AgentsSim.Analysis.Privacy.Demonstrations;
using AgentsSim.Analysis.Reports;
using AgentsSim.Cli.Running;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Commands;

internal static class PrivacyCommand
{
    private const string Example = "privacy";
    private const int MostLevels = 9;
    private const int MostRepeats = 10_000;
    private const string RandomSecret = "privacy.secret=random";

    private static readonly string[] SeeingTotals = ["regulator.sees=totals", "regulator.policy=self_tuning"];

    public static Command Create()
    {
        var file = new Argument<string?>("SCENARIO")
        {
            Description = $"A scenario with privacy.mask. [default: the example '{Example}']",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var epsilons = new Option<string>("--epsilon")
        {
            Description = "The values of ε, with commas between.",
            DefaultValueFactory = _ => "10,3,1,0.3",
        };
        var repeats = new Option<int>("--repeats")
        {
            Description = "Runs at each ε, each with other masks.",
            DefaultValueFactory = _ => 20,
        }.Ranging(1, MostRepeats);
        var sets = new Option<string[]>("--set") { Description = "Change a key of the scenario: KEY=VALUE. May be repeated." };
        var output = new Option<string>("--out")
        {
            Description = "The folder for the results.",
            DefaultValueFactory = _ => "privacy-demo",
        };
        var force = new Option<bool>("--force") { Description = "Replace the results in that folder." };
        var command = new Command("privacy", "Show what a regulator learns of one market: in the open, masked, or from totals.")
        {
            file, epsilons, repeats, sets, output, force,
        };
        return command.Does(async (parsed, terminal, cancel) =>
        {
            string folder = parsed.GetValue(output)!;
            double[] levels = Epsilons(parsed.GetValue(epsilons)!);
            if (parsed.GetValue(repeats) is < 1 or > MostRepeats)
                throw new InputException($"--repeats must be a whole number from 1 to {MostRepeats}.");
            await using var host = new SimulationHost();
            ScenarioSource source =
                parsed.GetValue(file) is { } path ? ScenarioSource.FromFile(path) : ScenarioSource.Example(Example);
            // The example's own masks repeat, so a guessed seed would undo them.
            string[] changes = [.. parsed.GetValue(file) is null ? [RandomSecret] : (string[])[], .. parsed.GetValue(sets) ?? []];
            Scenario market = Market(source, changes);
            foreach (string warning in market.Warnings)
                terminal.Warn(warning);

            using IDisposable exclusive = DemonstrationFolder.Claim(folder, levels, parsed.GetValue(force), source.Inputs);
            var demonstration = new Demonstration(
                market, underTotals: () => source.Load([.. changes, .. SeeingTotals]), folder,
                async (scenario, run) => (await host.RunAsync(scenario, new() { Folder = run }, cancel)).Summary);
            Show(await demonstration.RunAsync(levels, parsed.GetValue(repeats), terminal, cancel), folder, terminal);
            return ExitCode.Done;
        });
    }

    private static Scenario Market(ScenarioSource source, string[] sets)
    {
        Scenario market = source.Load(sets);
        if (market.Regulator.Sees == Visibility.Totals)
            market = source.Load([.. sets, "regulator.sees=actions"]);
        RunLimits.Check(market);
        return market.Mask is not null ? market : throw new InputException(
            $"{source.Name} has no privacy.mask, which says what to hide. " +
            "Add one, such as --set \"privacy.mask={epsilon: 1, d: 1}\".");
    }

    private static double[] Epsilons(string list)
    {
        double[] values = [.. list.Split(',').Select(text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && Scenario.Epsilons.Contains(value)
                ? value
                : throw new InputException(
                    $"--epsilon holds '{text}', but each value must be {Scenario.Epsilons}. Write them like 10,1,0.1."))];
        return values.Length <= MostLevels
            ? [.. values.Distinct().OrderDescending()]
            : throw new InputException(
                $"--epsilon has {values.Length} values, and the report has room for {MostLevels}. Give fewer.");
    }

    private static void Show(DemonstrationRecord record, string folder, Terminal terminal)
    {
        void Print((string[] Header, IEnumerable<string[]> Rows) table) => terminal.Table(table.Header, table.Rows);

        foreach (string run in record.Folders)
            RunReport.Write(new RunFolder(Path.Combine(folder, run)), terminal.Warn);
        DemonstrationReport.Write(folder, terminal.Warn);

        Print(WaysSection.Table(record.Ways));
        terminal.Line(WaysSection.Key);
        foreach (string omission in WaysSection.Omissions(record.Ways))
            terminal.Warn(omission);
        terminal.Line();
        Print(DemonstrationReport.Table(record));
        terminal.Line();
        terminal.Line(TwinsSection.Finding(record.Twins!));
        terminal.Line($"Report: {new RunFolder(folder).Report}");
        terminal.Result(record);
    }
}
