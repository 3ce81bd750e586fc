using MathNet.Numerics.LinearAlgebra.Double;

namespace AgentsSim.Design.Methods;

/// <summary>Theorem 1 in closed form, as in <see cref="PolePlacement"/>. Kx has the network's pattern.</summary>
internal static class SparseGains
{
    private const int BalancingSweeps = 10;

    // Of the noise's own weight in the Riccati equation; it keeps the inequality strict.
    private const double StateWeight = 0.01;

    /// <summary>The first attempt that is certified or, if none is, the most wanted one.</summary>
    /// <exception cref="DesignException">There are no gains.</exception>
    public static ControllerDesign Design(SparseModel model)
    {
        ControllerDesign? first = null;
        foreach (ControllerDesign design in Attempts(model).Select(model.Certify).OfType<ControllerDesign>())
        {
            if (design.Certified || model.Misfit is not null)
                return design;
            first ??= design;
        }
        return first ?? throw new DesignException(
            DesignFailure.Infeasible,
            "No gains were found for this log. " +
            (model.Misfit ?? "Floating point cannot hold the rate that they would need; ask for a decay nearer to 1."));
    }

    private static IEnumerable<ControllerDesign> Attempts(SparseModel model)
    {
        (NetworkFit fit, DesignRequest request) = (model.Fit, model.Request);
        foreach (double decay in request.Options.Decay is { } asked ? [asked] : LockStepDesigner.Decays)
        {
            if (PolePlacement.OfOneAgent(decay) is not var (loop, plain))
                continue;
            PiLaw law = Law(fit, onAction: loop[0, 0], onSum: loop[0, 1]);
            double[] scales = Normalized(Array.ConvertAll(fit.Units(), unit => unit * unit));
            yield return DesignOf(model, decay, law, plain, scales, multiplier: null);

            // The same gains stand several times as much error with an X that is made for it.
            if (LoopErrors.Of(fit, law) is not { } errors)
                continue;
            scales = Normalized(Balanced(errors, scales));
            var noise = Disturbance.Of(errors.Loop, SparseInequality.Around(errors, scales));
            double rate = StructuredMethod.Tightened(decay, share: 0.005), weight = StateWeight * noise.Spread[0];
            if (LowGain.Of(errors.Loop, noise, MatrixView.Identity(1), weight, rate, request.Cancel) is { } robust)
                yield return DesignOf(model, decay, law, robust.X, scales, noise.Multiplier);
        }
    }

    private static PiLaw Law(NetworkFit fit, double onAction, double onSum)
    {
        (CompressedRows m, int agents) = (fit.Coupling, fit.Agents.Length);
        CompressedRows kx =
            m.Map((n, at) => ((m.Sources[at] == n ? onAction : 0) - m.Weights[at]) / fit.Agents[n].Response.Value);
        return new(kx.ToMatrix(), new DiagonalMatrix(agents, agents, fit.Each(agent => onSum / agent.Response.Value)), []);
    }

    // Osborne's balancing, damped. An agent that many hear would otherwise make the errors' norm grow with their number.
    private static double[] Balanced(LoopErrors errors, double[] scales)
    {
        double[] ones = Vectors.Of(scales.Length, _ => 1);
        for (int sweep = 0; sweep < BalancingSweeps; sweep++)
        {
            CompressedRows scaled = errors.InUnits(scales);
            CompressedRows squares = scaled with { Weights = Array.ConvertAll(scaled.Weights, entry => entry * entry) };
            (double[] rows, double[] columns, double[] last) = (squares.Times(ones), squares.TransposedTimes(ones), scales);
            scales = Vectors.Of(last.Length, n => last[n] * Math.Sqrt(Math.Sqrt(rows[n] / columns[n])));
        }
        return scales;
    }

    // The nearest powers of two, with 1 for the first agent.
    private static double[] Normalized(double[] scales) =>
        Array.ConvertAll(scales, scale => Math.ScaleB(1, Math.ILogB(Math.Sqrt(2) * scale / scales[0])));

    private static ControllerDesign DesignOf(
        SparseModel model, double decay, PiLaw law, MatrixView block, double[] scales, double? multiplier)
    {
        var x = new AgentBlocks(block[0, 0], block[1, 0], block[1, 1], scales);
        return new(DesignMethod.Structured, law, model.Request.Target)
        {
            Theorem = 1,
            Decay = decay,
            Certificate = new LyapunovCertificate(x.Rows().ToMatrix()) { Multiplier = multiplier },
            UStar = model.SteadyStateInput.Interventions,
            UStarError = model.SteadyStateInput.Errors,
            Start = model.Request.Start,
            NoiseBound = model.Request.Options.NoiseBound,
        };
    }
}
