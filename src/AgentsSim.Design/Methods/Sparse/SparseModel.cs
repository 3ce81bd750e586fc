namespace AgentsSim.Design.Methods;

/// <summary>All that a log says about a game on a declared network. Designs and their checks both start from it.</summary>
internal sealed class SparseModel : IIdentifiedModel
{
    private SparseModel(DesignRequest request, NetworkFit fit)
    {
        (Request, Fit) = (request, fit);
        int[] misfits = [.. Enumerable.Range(0, request.Agents).Where(n => !fit.Agents[n].Fits)
            .OrderByDescending(n => fit.Agents[n].ObservedBound)];
        if (misfits.Length > 0)
        {
            SuggestedBound = Wording.RoundUp(fit.Agents.Max(agent => agent.ObservedBound), 2);
            Misfit = DescribeMisfit(misfits);
        }
        double[] errors = fit.Each(agent => agent.UStar.Error);
        bool bounded = Misfit is null && errors.All(double.IsFinite);
        var steady = new SteadyStateInput(fit.Each(agent => agent.UStar.Value), bounded ? errors : null);
        SteadyStateInput = steady.AllowingFor(request.Log.ShiftError);
    }

    public DesignRequest Request { get; }

    public NetworkFit Fit { get; }

    public SteadyStateInput SteadyStateInput { get; }

    /// <summary>Which agents' rounds refute the declared network or the noise bound. Null if none do.</summary>
    public string? Misfit { get; }

    public double? SuggestedBound { get; }

    public bool IsNoisy => Request.Options.NoiseBound > 0;

    public bool StartIsKnown => true;

    /// <exception cref="DesignException">The log is too short or not exciting.</exception>
    public static SparseModel Gather(DesignRequest request) => new(request, NetworkFit.Of(request));

    public Appraisal? Appraise() => Appraisal.Of(NetworkStatistics.Of(Fit, Request), Request);

    /// <summary>Checks a design without a region. One with a region is checked on <see cref="DenseFit.ModelOf"/>.</summary>
    public Verdict Check(ControllerDesign design)
    {
        if (Misfit is not null)
            return Verdict.Fails(Misfit);
        Request.Report("checking the certificate");
        Verdict inequality = SparseInequality.Check(Fit, design);
        return inequality.Holds ? Claims.CheckEquilibrium(design, Request, SteadyStateInput, IsNoisy) : inequality;
    }

    private string DescribeMisfit(int[] misfits)
    {
        DesignOptions options = Request.Options;
        string within = options.NoiseBound is > 0 and { } bound ? $" within the noise bound {Wording.Number(bound, 8)}" : "";
        string wrong = options.Network!.Weights is null ? "missing or reversed" : "missing, reversed or of another weight";
        string found = $"The log does not fit the declared {options.Network.Knows}{within} for agent " +
            $"{Wording.List(misfits, n => Request.Log.Names[n])} ({misfits.Length} of {Request.Agents}): the residual " +
            $"reaches {Wording.Number(misfits.Max(n => Fit.Agents[n].Residual.Value), 2)}. A link to each may be {wrong}.";
        if (options.Bounds is not null)
            found += " Or it stood at a bound in a round that did not call for it.";

        // Noise would show in most agents, and a bound for it would hide a wrong link.
        bool widespread = 2 * misfits.Length > Request.Agents || IsNoisy;
        return !widespread || !(SuggestedBound > (options.NoiseBound ?? 0)) ? found : found +
            " Delays, lost messages and skipped rounds look the same. If the network is right and this is noise or rounding, " +
            $"declare its bound with --noise-bound (design.noise_bound); the residuals stay within {SuggestedBound}.";
    }
}
