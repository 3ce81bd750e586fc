namespace AgentsSim.Benchmarks;

/// <summary>
/// Whole runs of two builds of the tool, taken in turn, with the medians of each. Arguments: TOOL OTHER-TOOL [JOB…].
/// </summary>
internal static class ToolsBenchmark
{
    private static readonly Job[] Jobs =
    [
        new("case-study", Agents: 0, Repeats: 15, []),
        new("thousand", 1000, 5, ["--set", ToolRun.Endless, "--set", "steer.rounds=20000"]),
        new("hundred-thousand", 100_000, 3, ["--set", ToolRun.Endless, "--set", "steer.rounds=100"]),
        new("million", 1_000_000, 3, []),
        new("two-nodes", 1000, 3, ["--set", ToolRun.Endless, "--set", "steer.rounds=10000", "--nodes", "2"]),
        new("csv", 1_000_000, 1, ["--set", "record=csv", "--set", "steer.rounds=12"]),
    ];

    public static async Task Run(string[] args)
    {
        string[] tools = args[..2];
        string[] chosen = args[2..];
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        await ToolRun.ExecuteAsync(tools[0], ["init", "million"], scratch.FullName);
        foreach (Job job in Jobs.Where(job => chosen is [] || chosen.Contains(job.Name)))
        {
            List<ToolRun>[] runs = [[], []];
            for (int turn = 0; turn < 2 * job.Repeats; turn++)
                runs[turn % 2].Add(await ToolRun.MeasureAsync(tools[turn % 2], job.Arguments, scratch.FullName));

            void Show(string what, Func<ToolRun, double> figure)
            {
                double[] medians = Array.ConvertAll(runs, own => own.Select(figure).Order().ElementAt(own.Count / 2));
                Console.WriteLine(
                    $"{job.Name,-17}{what,-42}{medians[0],8:G3}{medians[1],8:G3}  ratio {medians[0] / medians[1]:F2}");
            }
            Show("seconds", run => run.Seconds);
            if (job.Agents == 0)
                continue;
            Show("seconds outside probe, design and steering", run => run.OutsidePhases);
            Show("million updates a second while steering", run => job.Agents * run.SteerRoundsPerSecond / 1e6);
            Show("GB at the peak, in the first process", run => run.PeakBytes / 1e9);
        }
        scratch.Delete(recursive: true);
    }

    private sealed record Job(string Name, int Agents, int Repeats, string[] Flags)
    {
        public string[] Arguments => Agents == 0 ? Flags : ["million.yaml", "--set", $"game.network.agents={Agents}", .. Flags];
    }
}
