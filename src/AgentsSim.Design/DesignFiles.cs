using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design.Files;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design;

/// <summary>Stores a design as <c>design.json</c>, with <c>design.*.npy</c> files beside it for large arrays.</summary>
public static class DesignFiles
{
    /// <summary>Writes a design, replacing any that the folder holds. Numbers are kept to the last bit.</summary>
    public static void Save(string folder, ControllerDesign design)
    {
        Directory.CreateDirectory(folder);
        var arrays = new ArrayFolder(folder);
        StoredArray[] Lags(string name, Matrix<double>[] lags) => [.. lags.Select((lag, i) => arrays.Put($"{name}_{i}", lag))];
        JsonFile.Write(arrays.DesignPath, new StoredDesign
        {
            Method = design.Method,
            Theorem = design.Theorem,
            Certified = design.Certified,
            WhyNotCertified = design.WhyNotCertified,
            StartCertified = design.StartCertified,
            StartValue = design.StartValue,
            Decay = design.Decay,
            Eta = design.Eta,
            MaxDelay = design.MaxDelay,
            NoiseBound = design.NoiseBound,
            Multiplier = design.Multiplier,
            Residual = design.Residual,
            SuggestedNoiseBound = design.SuggestedNoiseBound,
            Seconds = design.Seconds,
            Warnings = design.Warnings,
            Timing = design.Timing,
            Margins = design.Margins,
            Target = arrays.Put("target", design.Target),
            Start = arrays.Put("start", design.Start),
            Budget = design.Budget is { } budget
                ? new(arrays.Put("budget_min", budget.Min), arrays.Put("budget_max", budget.Max))
                : null,
            UStar = arrays.Put("u_star", design.UStar),
            UStarError = arrays.Put("u_star_error", design.UStarError),
            Rho = arrays.Put("rho", design.Rho),
            Z0 = arrays.Put("z0", design.Z0),
            ZStar = arrays.Put("z_star", design.ZStar),
            Kx = arrays.Put("kx", design.Kx),
            Kz = arrays.Put("kz", design.Kz),
            Memory = design.Memory is { } memory
                ? new(
                    memory.Actions, memory.Interventions, arrays.Put("memory_gain", memory.Gain),
                    arrays.Put("memory_initial", memory.Initial))
                : null,
            X = arrays.Put("X", design.X),
            Z = arrays.Put("Z", design.Z),
            S = arrays.Put("S", design.S),
            Model = design.Model is { } model
                ? new(
                    Lags("action_lag", model.ActionLags), Lags("intervention_lag", model.InterventionLags),
                    arrays.Put("constant", model.Constant))
                : null,
        });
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
        ControllerMemory? memory = LoadMemory(arrays, stored.Memory, n);
        long states = 2L * n + (memory?.Initial.Length ?? 0);
        Matrix<double>[] Lags(StoredArray?[] lags) =>
            [.. lags.Select(lag => arrays.Matrix("each lag", lag, n, n) ?? throw arrays.Damaged("a lag is null"))];

        return new(
            stored.Method, arrays.Gain("kx", stored.Kx, n), arrays.Gain("kz", stored.Kz, n),
            arrays.Vector("z0", stored.Z0, n), target)
        {
            Theorem = stored.Theorem,
            Certified = stored.Certified,
            WhyNotCertified = stored.WhyNotCertified,
            StartCertified = stored.StartCertified,
            StartValue = stored.StartValue,
            Decay = stored.Decay,
            Eta = stored.Eta,
            MaxDelay = stored.MaxDelay,
            NoiseBound = stored.NoiseBound,
            Multiplier = stored.Multiplier,
            Residual = stored.Residual,
            SuggestedNoiseBound = stored.SuggestedNoiseBound,
            Seconds = stored.Seconds,
            Warnings = stored.Warnings,
            Timing = stored.Timing,
            LazyMargins = new(stored.Margins),
            Start = arrays.Vector("start", stored.Start, n),
            Budget = LoadBudget(arrays, stored.Budget, n),
            UStar = arrays.Vector("u_star", stored.UStar, n),
            UStarError = arrays.Vector("u_star_error", stored.UStarError, n),
            Rho = arrays.Vector("rho", stored.Rho, n),
            ZStar = arrays.Vector("z_star", stored.ZStar, n),
            Memory = memory,
            X = arrays.Matrix("X", stored.X, states, states),
            Z = arrays.Matrix("Z", stored.Z, n, states),
            S = arrays.Vector("S", stored.S, n),
            Model = stored.Model is { } model
                ? new(Lags(model.ActionLags), Lags(model.InterventionLags), arrays.Vector("constant", model.Constant, n))
                : null,
        };
    }

    private static Budget? LoadBudget(ArrayFolder arrays, StoredBudget? stored, int agents)
    {
        if (stored is null)
            return null;
        var budget = new Budget(
            arrays.Vector("the budget's min", stored.Min, agents), arrays.Vector("the budget's max", stored.Max, agents));
        return Enumerable.Range(0, agents).All(n => budget.Min[n] < budget.Max[n])
            ? budget
            : throw arrays.Damaged("each min of the budget should be below its max");
    }

    private static ControllerMemory? LoadMemory(ArrayFolder arrays, StoredMemory? stored, int agents)
    {
        if (stored is null)
            return null;
        if (stored.Actions < 0 || stored.Interventions < 0)
            throw arrays.Damaged("the memory cannot hold a negative number of rounds");
        long size = ((long)stored.Actions + stored.Interventions) * agents;
        return new(
            stored.Actions, stored.Interventions, arrays.Matrix("the memory's gain", stored.Gain, agents, size),
            arrays.Vector("the memory's initial state", stored.Initial, size));
    }
}
