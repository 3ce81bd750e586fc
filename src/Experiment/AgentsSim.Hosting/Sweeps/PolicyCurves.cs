using AgentsSim.Regulator;

namespace AgentsSim.Hosting.Sweeps;

/// <summary>The steering of one run of a sweep, under the policy that the label names.</summary>
public sealed record PolicyCurve(string Label, long Run, RunSummary Summary, RunDigest Digest);

/// <summary>
/// What a sweep over policies draws: <c>policies.json</c>. A sweep keeps no rounds, so its first game is played once more
/// under each policy, to the same result as its row.
/// </summary>
[Format(1)]
public sealed record PolicyCurves(IReadOnlyList<PolicyCurve> Curves, StoredBrief Brief, IReadOnlyList<EventMark> Events)
    : VersionedFile
{
    // More lines than this hide each other.
    private const int MostCurves = 8;

    // A policy that never settles is followed this much further than the slowest that does.
    private const double Overrun = 1.1;

    public static string PathIn(string folder) => Path.Combine(folder, "policies.json");

    /// <summary>Whether the sweep varies the policy. Of its shards, the first keeps the curves for all.</summary>
    internal static bool AreKeptBy(SweepPlan plan) =>
        plan.Plays(0) && plan.Axes.Any(axis => axis is { IsPolicy: true, Values.Count: > 1 });

    /// <summary>Does nothing for a sweep that keeps no curves, or has them already.</summary>
    public static async Task WriteAsync(string folder, SweepPlan plan, CancellationToken cancel)
    {
        if (!AreKeptBy(plan) || File.Exists(PathIn(folder)))
            return;
        await using var host = new SimulationHost();
        List<PolicyCurve> curves = [];
        RegulatorBrief? brief = null;
        EventMark[] events = [];
        foreach ((long run, Scenario scenario, string label) in Compared(plan).DistinctBy(each => each.Label).Take(MostCurves))
        {
            (brief, events) = (new(scenario.Game.Network.Names, scenario.Regulator), EventMark.Of(scenario.Regulator, scenario));
            var frames = new SteeringFrames(brief);
            var options = new RunOptions { Watcher = frames };
            RunSummary summary = (await host.RunAsync(scenario.PreferringPacked(), options, cancel)).Summary;
            cancel.ThrowIfCancellationRequested();
            curves.Add(new(label, run, summary, frames.Digest()));
        }
        if (brief is null)
            return;
        double horizon =
            curves.Max(curve => curve.Summary.Status == RunStatus.Converged ? Overrun * curve.Summary.SteerRounds : null)
            ?? double.PositiveInfinity;
        PolicyCurve Cut(PolicyCurve curve) => curve with { Digest = SteeringFrames.UpTo(curve.Digest, horizon) };
        var told = StoredBrief.Of(brief with { Names = null });
        JsonFile.Write(PathIn(folder), new PolicyCurves([.. curves.Select(Cut)], told, events));
    }

    private static IEnumerable<(long Run, Scenario Scenario, string Label)> Compared(SweepPlan plan)
    {
        ScenarioSource source = SweepPlanner.SourceOf(plan);
        for (long run = 0; run < plan.Cells; run++)
        {
            if (plan.UnderFirstPolicy(run) == 0 && Valid(source, plan.SetsOf(run)) is { Regulator: var told } scenario)
            {
                string gain = told.Policy == PolicyKind.Integral ? $", gain {Wording.Number(told.Gain, 8)}" : "";
                yield return (run, scenario, Wording.Key(told.Policy) + gain);
            }
        }
    }

    private static Scenario? Valid(ScenarioSource source, IReadOnlyList<string> sets)
    {
        try
        {
            Scenario scenario = source.Load(sets);
            RunLimits.Check(scenario);
            return scenario;
        }
        catch (InputException)
        {
            // The run's row says what is wrong with it.
            return null;
        }
    }
}
