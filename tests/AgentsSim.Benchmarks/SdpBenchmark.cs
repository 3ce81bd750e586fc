using System.Diagnostics;
using System.Globalization;
using AgentsSim.Core.Numerics.Sdp;
using AgentsSim.Core.Numerics.Sdp.Sdpa;
using AgentsSim.Design;
using AgentsSim.Design.Methods;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Benchmarks;

/// <summary>
/// Races CSDP and SDPA, where they are on the PATH. <c>sdp N</c> is Theorem 1, <c>sdp N budget</c> is Theorem 2 with maximal η,
/// and <c>sdp FILE</c> is any problem. A design is timed from the log, with its check and the JIT; a peer gets the game's LMIs.
/// </summary>
internal static class SdpBenchmark
{
    private const double Decay = 0.9, Limit = 8;

    public static void Run(string[] args)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("agentssim-sdp-");
        try
        {
            string problem = args.FirstOrDefault() ?? "10";
            bool isGame = int.TryParse(problem, CultureInfo.InvariantCulture, out int agents);
            string file = isGame ? Path.Combine(scratch.FullName, "game.dat-s") : problem;
            double ours = isGame ? Design(agents, args.Contains("budget"), file) : Solve(file);
            Report("CSDP", ours, Peer.Run("csdp", file), "Success", "Failure", "Dual objective");
            string threads = Environment.ProcessorCount.ToString(CultureInfo.InvariantCulture);
            string result = Path.Combine(scratch.FullName, "result");
            Report("SDPA", ours, Peer.Run("sdpa", "-ds", file, "-o", result, "-numThreads", threads),
                "phase.value", "objValPrimal");
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static double Design(int agents, bool hasBudget, string export)
    {
        KnownGame game = KnownGame.Random(agents);
        var options = new DesignOptions
        {
            Decay = Decay,
            Budget = hasBudget ? game.Budget(Limit) : null,
            Method = hasBudget ? DesignMethod.Sdp : DesignMethod.Structured,
        };
        ControllerDesign design = Designer.Design(game.Probe(), game.Target, options);
        Console.WriteLine($"AgentsSim  {design.Seconds,8:f3} s  certified {design.Certified}, eta {design.Eta:g6}");
        using FileStream file = File.Create(export);
        PaperLmis.Write(file, game.A, game.B, design.Rho, Decay);
        return design.Seconds;
    }

    private static double Solve(string file)
    {
        var clock = Stopwatch.StartNew();
        using var text = new StreamReader(file);
        SdpSolution solution = SdpSolver.Solve(SdpaReader.Read(text, file, Console.Error.WriteLine));
        double seconds = clock.Elapsed.TotalSeconds;
        Console.WriteLine($"AgentsSim  {seconds,8:f3} s  {solution.Status}, objective {solution.Objective:g9}");
        return seconds;
    }

    private static void Report(string name, double ours, (string Output, double Seconds)? run, params string[] marks)
    {
        IEnumerable<string> verdict = (run?.Output ?? "").Split('\n', StringSplitOptions.TrimEntries)
            .Where(line => marks.Any(line.Contains));
        Console.WriteLine(run is (_, double seconds)
            ? $"{name,-9}  {seconds,8:f3} s  {seconds / ours:g3} times ours; {string.Join("; ", verdict)}"
            : $"{name,-9}  is not on the PATH");
    }
}
