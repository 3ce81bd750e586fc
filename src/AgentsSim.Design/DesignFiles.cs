namespace AgentsSim.Design;

/// <summary>Stores a design as <c>design.json</c>, with <c>design.*.npy</c> files beside it for large arrays.</summary>
public static class DesignFiles
{
    /// <summary>The most agents that <see cref="ExportSdpa"/> takes.</summary>
    public static int MostExportedAgents => PaperLmis.MostAgents;

    /// <summary>Writes a design, replacing one that AgentsSim saved there. Numbers are kept to the last bit.</summary>
    /// <exception cref="InputException">A file of the user's, or one that was changed since, is in the way.</exception>
    public static void Save(string folder, ControllerDesign design)
    {
        OwnFiles.Track(folder);
        SaveAmongResults(folder, design);
    }

    /// <summary>The same for a run's folder or a subfolder of it, whose files are listed, and replaced, with the run's.</summary>
    public static void SaveAmongResults(string folder, ControllerDesign design)
    {
        var arrays = new ArrayFolder(folder);
        OwnFiles.Require(arrays.DesignPath);
        StoredArray[] Lags(string name, Matrix<double>[] lags) => [.. lags.Select((lag, i) => arrays.Put($"{name}_{i}", lag))];
        var stored = new StoredDesign
        {
            // A law or a certificate that an earlier release would misread raises this.
            FormatVersion = 1,
            Method = design.Method,
            Theorem = design.Theorem,
            Certified = design.Certified,
            WhyNotCertified = design.WhyNotCertified,
            Assumes = design.Statement?.Assumes ?? [],
            StartCertified = design.StartCertified,
            Decay = design.Decay,
            MaxDelay = design.MaxDelay,
            NoiseBound = design.NoiseBound,
            Residual = design.Residual,
            SuggestedNoiseBound = design.SuggestedNoiseBound,
            Seconds = design.Seconds,
            Warnings = design.Warnings,
            Timing = design.Timing,
            Margins = design.Margins,
            TimingBounds = design.TimingBounds,
            Choice = design.Choice,
            FirstEpisode = design.FirstEpisode,
            Target = arrays.Put("target", design.Target),
            Goal = design.Goal is { } goal ? StoredGoalChoice.Of(goal, arrays) : null,
            Start = arrays.Put("start", design.Start),
            Budget = design.Budget is { } budget
                ? new(arrays.Put("budget_min", budget.Min), arrays.Put("budget_max", budget.Max))
                : null,
            Bounds = design.Bounds is { } bounds
                ? new(arrays.Put("bounds_min", bounds.Min), arrays.Put("bounds_max", bounds.Max))
                : null,
            Taxes = design.Taxes,
            UStar = arrays.Put("u_star", design.UStar),
            UStarError = arrays.Put("u_star_error", design.UStarError),
            UStarStandardError = arrays.Put("u_star_standard_error", design.UStarStandardError),
            Fit = design.Fit,
            Z0 = arrays.Put("z0", design.Z0),
            Kx = arrays.Put("kx", design.Kx),
            Kz = arrays.Put("kz", design.Kz),
            Model = design.Model is { } model
                ? new(
                    Lags("action_lag", model.ActionLags), Lags("intervention_lag", model.InterventionLags),
                    arrays.Put("constant", model.Constant))
                : null,
        };
        stored = design.Law.Store(stored, arrays);
        JsonFile.Write(arrays.DesignPath, design.Certificate?.Store(stored, arrays) ?? stored);
    }

    /// <summary>
    /// Reads a design, which steers bit for bit as the saved one did. Its claims are not checked: see
    /// <see cref="Designer.Verify"/>.
    /// </summary>
    /// <exception cref="InputException">The files are missing, damaged, or from a newer release.</exception>
    public static ControllerDesign Load(string folder)
    {
        var arrays = new ArrayFolder(folder);
        StoredDesign stored = JsonFile.Read<StoredDesign>(arrays.DesignPath);
        double[] target = arrays.Vector("target", stored.Target, null);
        int n = target.Length;
        PiLaw law = PiLaw.Load(stored, arrays, n);
        Matrix<double>[] Lags(StoredArray?[] lags) =>
            [.. lags.Select(lag => arrays.Matrix("each lag", lag, n, n) ?? throw arrays.Damaged("a lag is null"))];
        IControlLaw steering = stored switch
        {
            { SelfTuning: not null } => SelfTuningLaw.Load(stored, arrays, n),
            { Clamped: true } => ClampedLaw.Load(law, arrays),
            _ => law,
        };
        var design = new ControllerDesign(stored.Method, steering, target)
        {
            Certificate = stored switch
            {
                { Clamped: true } => SmallGainCertificate.Load(stored, arrays, n),
                { MeanSquare: true } => new MeanSquareCertificate(LyapunovCertificate.Load(stored, arrays, law)),
                _ => LyapunovCertificate.Load(stored, arrays, law),
            },
            Theorem = stored.Theorem,
            Certified = stored.Certified,
            WhyNotCertified = stored.WhyNotCertified,
            StartCertified = stored.StartCertified,
            Decay = stored.Decay,
            MaxDelay = stored.MaxDelay,
            NoiseBound = stored.NoiseBound,
            Residual = stored.Residual,
            SuggestedNoiseBound = stored.SuggestedNoiseBound,
            Seconds = stored.Seconds,
            Warnings = stored.Warnings,
            Timing = stored.Timing,
            LazyMargins = new(stored.Margins),
            TimingBounds = stored.TimingBounds,
            Choice = stored.Choice,
            FirstEpisode = stored.FirstEpisode,
            ForeignFields = ForeignFields.In(stored),
            Goal = stored.Goal?.Restore(arrays, n),
            Start = arrays.Vector("start", stored.Start, n),
            Budget = LoadLimits(arrays, stored.Budget, n, "budget") is var (min, max) ? new(min, max) : null,
            Bounds = LoadLimits(arrays, stored.Bounds, n, "bound") is var (low, high) ? new(low, high) : null,
            Taxes = stored.Taxes,
            UStar = arrays.Vector("u_star", stored.UStar, n),
            UStarError = arrays.Vector("u_star_error", stored.UStarError, n),
            UStarStandardError = arrays.Vector("u_star_standard_error", stored.UStarStandardError, n),
            Fit = stored.Fit,
            Model = stored.Model is { } model
                ? new(Lags(model.ActionLags), Lags(model.InterventionLags), arrays.Vector("constant", model.Constant, n))
                : null,
        };
        return NetworkCertificate.Restore(design, stored, arrays);
    }

    /// <summary>Writes the paper's LMIs for the design's fitted game in SDPA's sparse format, for other solvers.</summary>
    /// <exception cref="InputException">The design is not one for the paper's timing, or is too large, or the path
    /// names something other than an earlier export.</exception>
    public static void ExportSdpa(string path, ControllerDesign design)
    {
        if (design.Model is not { ActionLags: [{ Storage.IsDense: true } coupling], InterventionLags: [var response] }
            || design.Agents > MostExportedAgents)
        {
            throw new InputException($"Only dense designs without delay, for up to {MostExportedAgents} agents, have such LMIs.");
        }
        RequireExportable(path);
        Plant plant = Plant.WithIntegrator(coupling, response);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        AtomicFile.WriteUnlisted(path, file => PaperLmis.Write(file, plant.A, plant.B, design.Rho, design.Decay), replace: true);
    }

    /// <summary>Refuses a path that <see cref="ExportSdpa"/> would: one that names anything but an earlier export.</summary>
    public static void RequireExportable(string path)
    {
        if (Paths.IsTaken(path) && Paths.StartOf(path)?.StartsWith("* " + PaperLmis.Source, StringComparison.Ordinal) != true)
            throw new InputException($"{path} already exists, and is no export of AgentsSim's. Export under another name.");
    }

    private static (double[] Min, double[] Max)? LoadLimits(ArrayFolder arrays, StoredBudget? stored, int agents, string name)
    {
        if (stored is null)
            return null;
        double[] min = arrays.Vector($"the {name}'s min", stored.Min, agents);
        double[] max = arrays.Vector($"the {name}'s max", stored.Max, agents);
        return Enumerable.Range(0, agents).All(n => min[n] < max[n])
            ? (min, max)
            : throw arrays.Damaged($"each min of the {name} should be below its max");
    }
}
