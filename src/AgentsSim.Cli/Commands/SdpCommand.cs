using System.CommandLine;
using System.Diagnostics;
using AgentsSim.Core.Numerics.Sdp;
using AgentsSim.Core.Numerics.Sdp.Sdpa;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Commands;

internal static class SdpCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A problem in SDPA's sparse format (.dat-s)." };
        var command = new Command("sdp", "Solve a semidefinite program with the embedded solver.") { file };
        return command.Does((parsed, terminal, cancel) =>
        {
            string path = parsed.GetRequiredValue(file);
            using TextReader text = TextFile.Inspect(InputFile.Open(path), options: null, terminal.Warn).OpenLines();
            SdpProblem problem = SdpaReader.Read(text, path, terminal.Warn, cancel);
            var clock = Stopwatch.StartNew();
            SdpSolution solution = SdpSolver.Solve(problem, settings: null, terminal, cancel);
            Print(terminal, solution, clock.Elapsed.TotalSeconds);
            return solution.Status == SdpStatus.Optimal ? ExitCode.Done : ExitCode.NegativeAnswer;
        });
    }

    private static void Print(Terminal terminal, SdpSolution solution, double seconds)
    {
        SdpSolution? point = solution.HasPoint ? solution : null;
        terminal.Result(new Answer(
            solution.Status, point?.Objective, point?.DualObjective, point?.Errors, solution.Iterations, seconds, point?.X));
        terminal.Line(solution.Status switch
        {
            SdpStatus.Optimal => "Optimal.",
            SdpStatus.PrimalInfeasible => "Primal infeasible: no x satisfies the constraints.",
            SdpStatus.DualInfeasible => "Dual infeasible: if any x satisfies the constraints, the objective has no lower bound.",
            _ => "Inaccurate: neither an optimum nor infeasibility could be shown. The problem may be ill-posed or badly scaled.",
        });
        if (point is { Errors: var errors })
        {
            terminal.Line($"Objective {point.Objective:G9}, dual objective {point.DualObjective:G9}.");
            terminal.Line($"Relative errors: primal {errors.Primal:0.0e0}, dual {errors.Dual:0.0e0}, gap {errors.Gap:0.0e0}.");
        }
        terminal.Line($"Iterations: {solution.Iterations}, in {seconds:0.00} s.");
    }

    private sealed record Answer(
        SdpStatus Status, double? Objective, double? DualObjective, SdpErrors? Errors,
        int Iterations, double Seconds, double[]? X);
}
