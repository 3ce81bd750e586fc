using System.Diagnostics;
using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Benchmarks;

/// <summary>
/// <c>goal [N]</c> chooses a target under a budget and three caps, for each aim that such limits allow. It sets the time for
/// that, with its own fit, beside the time of a design for the same target from the same log.
/// </summary>
internal static class GoalBenchmark
{
    private const int Caps = 3;
    private const double Limit = 2;

    public static void Run(string[] args)
    {
        int agents = int.Parse(args.FirstOrDefault() ?? "1000", CultureInfo.InvariantCulture);
        KnownGame game = KnownGame.Random(agents, radius: 0.3);
        var options = new DesignOptions { Budget = game.Budget(Limit) };
        ProbeLog log = game.Probe();

        // Each cap counts a third of the agents in full, and is a little below the total at which play would rest unaided.
        double[] rest = Enumerable.Range(0, 50).Aggregate(game.Target, (actions, _) => game.Step(actions, new double[agents]));
        Cap CapOf(int index)
        {
            double[] weights = [.. rest.Select((_, n) => n % Caps == index ? 1 : 0.1)];
            return new($"cap {index + 1}", weights, Max: 0.8 * weights.Zip(rest, (weight, action) => weight * action).Sum());
        }

        Console.WriteLine("aim      binding  certified  fit s  choice s  design s  (fit + choice) / design");
        foreach (Aim aim in (Aim[])[Aim.Welfare, Aim.Total])
        {
            var clock = new PhaseClock();
            var goal = new EconomicGoal(aim) { Caps = [.. Enumerable.Range(0, Caps).Select(CapOf)] };
            ControllerDesign chosen = Designer.DesignForGoal(log, goal, options, clock);
            double design = Designer.Design(log, chosen.Target, options).Seconds;
            Console.WriteLine(
                $"{aim,-8} {chosen.Goal!.Binding.Count,7}  {chosen.StartCertified,9}  {clock.Fitted,5:f1}  " +
                $"{clock.Chosen - clock.Fitted,8:f1}  {design,8:f1}  {clock.Chosen / design:f2}; in all {chosen.Seconds:f1} s");
        }
    }

    /// <summary>Notes when the choice began, and when the next phase did.</summary>
    private sealed class PhaseClock : IProgress<ProgressReport>
    {
        private readonly Stopwatch watch = Stopwatch.StartNew();

        public double Fitted { get; private set; }

        public double Chosen { get; private set; }

        public void Report(ProgressReport value)
        {
            if (Fitted == 0 && value.Phase == "choosing the target")
                Fitted = watch.Elapsed.TotalSeconds;
            else if (Fitted > 0 && Chosen == 0)
                Chosen = watch.Elapsed.TotalSeconds;
        }
    }
}
