namespace AgentsSim.Design.Methods;

/// <summary>One of the paper's theorems, checked on the fit to a declared network, allowing for its error.</summary>
internal sealed record NetworkCertificate(LyapunovCertificate Proof, KnownNetwork Network) : ICertificate
{
    private const int FormatVersion = 2;

    // So short a log may miss a rare delay, so unlike a long one it does not vouch for the timing.
    private static readonly Assumption LockStep =
        new($"Timing: {CoveredTiming.LockStep.Description}. Any inertia is as in the log.", FeatureNames.Inertia)
        {
            Excess = features => features.Named(FeatureNames.Inertia) is { OnlyWhileSteering: true } unseen
                ? $"{unseen.Words} while steering, which the probe did not have"
                : null,
        };

    /// <summary>A loaded design with the network that its file declares, if it declares one.</summary>
    public static ControllerDesign Restore(ControllerDesign design, StoredDesign stored, ArrayFolder arrays)
    {
        if (stored is { Knows: null, Network: null })
            return design;
        if (stored is not { Knows: "links" or "weights", Network: not null })
            throw arrays.Damaged("knows should be links or weights, and come with the network");
        var rows = CompressedRows.Of(arrays.Matrix("network", stored.Network, design.Agents, design.Agents));
        var network = new KnownNetwork(rows.RowStarts, rows.Sources, stored.Knows == "weights" ? rows.Weights : null);
        if (network.FaultFor(design.Agents) is { } fault)
            throw arrays.Damaged($"in the network, {fault}");
        if (design.IsRegional)
            return design with { Certificate = new NetworkCertificate(design.Lyapunov!, network) };

        // Small matrices were written out in full, for the reader's sake.
        static Matrix<double> Sparse(Matrix<double> matrix) =>
            matrix.Storage.IsDense ? CompressedRows.Of(matrix).ToMatrix() : matrix;
        LyapunovCertificate proof = design.Lyapunov! with { X = design.X is { } x ? Sparse(x) : null };
        return design with
        {
            Law = (PiLaw)design.Law with { Kx = Sparse(design.Kx), Kz = Sparse(design.Kz) },
            Certificate = new NetworkCertificate(proof, network),
        };
    }

    public StoredDesign Store(StoredDesign stored, ArrayFolder arrays)
    {
        double[] weights = Network.Weights ?? Vectors.Of(Network.Sources.Length, _ => 1);
        return Proof.Store(stored, arrays) with
        {
            FormatVersion = FormatVersion,
            Knows = Network.Knows,
            Network = arrays.Put("network", new CompressedRows(Network.RowStarts, Network.Sources, weights).ToMatrix()),
        };
    }

    public Verdict Verify(ControllerDesign design, DesignRequest request)
    {
        if (design.MaxDelay != 0 || design.Timing != CoveredTiming.LockStep)
            return Verdict.Fails("The design names a timing other than the log's lock step.");
        var model = SparseModel.Gather(request with { Options = request.Options with { Network = Network } });
        Verdict proof = design.IsRegional ? DenseFit.ModelOf(model).Check(design) : model.Check(design);
        return proof.Holds ? Verdict.Of(ReportedFigures.Flaw(design, model)) : proof;
    }

    public IEnumerable<Assumption> Assumptions(ControllerDesign design) =>
    [
        Assumption.LinearResponses,
        new($"The declared links ({Network.Sources.Length}) are all there are: an agent responds only to its own " +
            "intervention, its last action and the actions that they bring it" +
            (Network.Weights is null ? "." : ", in proportion to the declared weights.")),
        LockStep,
        Assumption.NoiseWithin(design.NoiseBound),
        Assumption.AnySigns,
        .. design.Bounds is null ? [] : new[] { WithinBounds.Assumption },
    ];

    public CertificateStatement StatementFor(ControllerDesign design)
    {
        CertificateStatement plain = Proof.StatementFor(design);
        const string Untested = "That the declared network is right. The log only failed to refute it.";
        return new(
            $"{plain.Claim}, given the declared {Network.Knows}", plain.Guarantees, [.. plain.Exclusions, Untested],
            Assumptions(design));
    }
}
