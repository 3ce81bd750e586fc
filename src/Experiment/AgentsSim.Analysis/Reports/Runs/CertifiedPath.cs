using AgentsSim.Protocol.Settings;

namespace AgentsSim.Analysis.Reports;

/// <summary>The first steering rounds as the certificate measures them, found by running the controller on them again.</summary>
/// <param name="Actions">What the regulator observed in each round.</param>
/// <param name="Sums">The controller's summed errors z in each round.</param>
/// <param name="Values">The Lyapunov value V = δᵀX⁻¹δ in each round.</param>
/// <param name="Decay">The design's λ.</param>
/// <param name="Promised">Whether the certificate promises V(k) ≤ λ²ᵏ V(0) for this very run.</param>
/// <param name="ErrorBound">If so, c such that no action is further than c·λᵏ from its target.</param>
internal sealed record CertifiedPath(
    IReadOnlyList<double[]> Actions, List<double[]> Sums, double[] Values, double Decay, bool Promised, double? ErrorBound)
{
    /// <summary>The round of the first event, after which the design's equilibrium is another.</summary>
    public int Until { get; init; }

    public static CertifiedPath? Of(SavedRun run)
    {
        if (run.Scenario?.Timing.Mode == TimingMode.Free || run.Digest is not { Opening.Count: > 0 } digest
            || run.Design is not { X: { } x } design || design.LyapunovFunction() is not { } lyapunov)
        {
            return null;
        }
        bool late = run.Scenario?.Timing.ObservationDelay.Max > 0;
        IReadOnlyList<double[]> observed = late ? Observed(run, digest.Opening.Count) : digest.Opening;
        int until = run.Timeline.Events is [var first, ..] ? first.Round : int.MaxValue;
        observed = [.. observed.TakeWhile((_, round) => round <= until)];
        if (observed.Count == 0 || until == 0)
            return null;

        IController controller = design.CreateController();
        (List<double[]> sums, double[] values) = ([], new double[observed.Count]);
        for (int k = 0; k < values.Length; k++)
        {
            double[] state = controller.SaveState();
            sums.Add(state[..design.Target.Length]);
            values[k] = lyapunov(observed[k], state);
            controller.Intervene(observed[k]);
        }

        // Noise keeps the loop moving about a centre that is itself only estimated.
        bool covered = run.Summary is { Certified: true, StartCertified: true }
            || (run.Summary is { Segments: [{ Certified: true }, ..] } && design.StartCertified);
        bool promised = covered && !(design.NoiseBound > 0) && design.Theorem is not null;
        double widest = 0;
        for (int agent = 0; agent < design.Target.Length; agent++)
            widest = Math.Max(widest, x[agent, agent]);
        return new(observed, sums, values, design.Decay, promised, promised && !late ? Math.Sqrt(values[0] * widest) : null)
        {
            Until = until,
        };
    }

    private static List<double[]> Observed(SavedRun run, int rounds) => File.Exists(run.Folder.RegulatorLog)
        ? [.. TrajectoryReader.Read(run.Folder.RegulatorLog)
            .Where(round => round.Phase == Phase.Steer).Take(rounds).Select(round => round.Actions)]
        : [];
}
