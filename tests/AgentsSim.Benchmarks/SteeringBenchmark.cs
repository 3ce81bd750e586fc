using System.Globalization;

namespace AgentsSim.Benchmarks;

/// <summary>
/// Agent updates a second while <c>config/million.yaml</c> is steered, beside a peer program. Arguments: PEER [JOB…].
/// <c>PEER AGENTS ROUNDS</c> must print the peer's own updates a second. The two are run in turn, each in a new process. The tool
/// is the one built with this benchmark, unless the variable AGENTSSIM names another.
/// </summary>
internal static class SteeringBenchmark
{
    // The peer and packed agents each make 100 million updates.
    private static readonly Job[] Jobs =
    [
        new("packed", Agents: 1000, Rounds: 100_000, Repeats: 7),
        new("packed", Agents: 100_000, Rounds: 1000, Repeats: 5),
        new("packed", Agents: 1_000_000, Rounds: 100, Repeats: 3),
        new("actors", Agents: 1000, Rounds: 1000, Repeats: 3),
        new("actors", Agents: 100_000, Rounds: 20, Repeats: 1),
    ];

    public static async Task Run(string[] args)
    {
        if (args is not [string peer, .. string[] chosen] || chosen.Except(Jobs.Select(job => job.Name)).Any())
        {
            Console.Error.WriteLine($"Name the peer's executable, and any of: {string.Join(", ", Jobs.Select(job => job.Name))}.");
            return;
        }
        string tool = Environment.GetEnvironmentVariable("AGENTSSIM") ?? Path.Combine(AppContext.BaseDirectory, "agentssim");
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("agentssim-benchmark-");
        await ToolRun.ExecuteAsync(tool, ["init", "million"], scratch.FullName);
        foreach (Job job in Jobs.Where(job => chosen is [] || chosen.Contains(job.Name)))
        {
            List<Pair> pairs = [];
            for (int turn = 0; turn < job.Repeats; turn++)
            {
                double peerRate = RateOf(peer, job.Agents);
                ToolRun run = await ToolRun.MeasureAsync(tool, job.Arguments, scratch.FullName);
                pairs.Add(new(job.Agents * run.SteerRoundsPerSecond, peerRate, run));
            }
            Show(job, pairs);
        }
        scratch.Delete(recursive: true);
    }

    private static void Show(Job job, List<Pair> pairs)
    {
        double Median(Func<Pair, double> figure) => pairs.Select(figure).Order().ElementAt(pairs.Count / 2);
        Console.WriteLine(
            $"{job.Name,-15} {Median(pair => pair.Rate) / 1e6:G3} million updates a second, " +
            $"the peer {Median(pair => pair.PeerRate) / 1e6:G3}; ratio {Median(pair => pair.Ratio):G2} " +
            $"({pairs.Min(pair => pair.Ratio):G2} to {pairs.Max(pair => pair.Ratio):G2}); " +
            $"whole run {Median(pair => pair.Run.Seconds):F1} s, at most {pairs.Max(pair => pair.Run.PeakBytes) / 1e9:F2} GB");
    }

    private static double RateOf(string peer, int agents)
    {
        string printed = Peer.Run(peer, $"{agents}", $"{100_000_000 / agents}")?.Output;
        return double.TryParse(printed, CultureInfo.InvariantCulture, out double rate)
            ? rate
            : throw new ArgumentException($"{peer} cannot be started, or printed no rate.", nameof(peer));
    }

    private sealed record Job(string Hosting, int Agents, int Rounds, int Repeats)
    {
        public string Name => $"{Hosting}-{Agents}";

        public string[] Arguments =>
        [
            "million.yaml", "--set", $"hosting={Hosting}", "--set", $"game.network.agents={Agents}", "--set", ToolRun.Endless,
            "--set", $"steer.rounds={Rounds}",
        ];
    }

    private sealed record Pair(double Rate, double PeerRate, ToolRun Run)
    {
        public double Ratio => Rate / PeerRate;
    }
}
