namespace AgentsSim.Design.Methods;

/// <summary>Checks what a design reports beside its proof: the fitted game, its residual and the margins.</summary>
internal static class ReportedFigures
{
    public static string? Flaw(ControllerDesign design, SparseModel model)
    {
        NetworkFit fit = model.Fit;
        if (design is { Budget: null, Lyapunov: not { Z: null, S: null, Rho: null, Eta: null } })
            return "Z, S, rho and eta belong to Theorem 2, but the design has no budget.";
        if (!design.LogFits || !Agrees(design.Residual, new(fit.Residual, fit.Agents.Max(agent => agent.Residual.Error))))
            return $"The log fits with a residual of {Wording.Number(fit.Residual, 8)}, which is not what the design reports.";

        if (design.Model is not { ActionLags: [var coupling], InterventionLags: [var response], Constant: var constant })
            return "The model is missing, or has delays.";
        (CompressedRows m, CompressedRows b) = (CompressedRows.Of(coupling), CompressedRows.Of(response));
        int wrong = Enumerable.Range(0, design.Agents).FirstOrDefault(n => !Agrees(fit.Agents[n], n, m, b, constant[n]), -1);
        if (wrong >= 0)
            return $"The model of agent {model.Request.Log.Names[wrong]} is not one that the log allows.";
        return Diagnostics.Flaw(design with { Model = null, Residual = null }, null, null, () => Margins(design, model));
    }

    /// <summary>Null for a game too large for dense matrices.</summary>
    public static DelayMargins? Margins(ControllerDesign design, SparseModel model)
    {
        if (!model.Fit.IsSmall)
            return null;
        var law = new PiLaw(CompressedRows.Of(design.Kx).ToDense(), CompressedRows.Of(design.Kz).ToDense(), design.Z0);
        return new ClosedLoop(DelayedPlay.Undelayed(model.Fit.Model), design with { Law = law }).Margins();
    }

    private static bool Agrees(AgentResponse fitted, int agent, CompressedRows m, CompressedRows b, double constant)
    {
        int Entries(CompressedRows rows) =>
            rows.Weights[rows.RowStarts[agent]..rows.RowStarts[agent + 1]].Count(value => value != 0);
        double[] row = Array.ConvertAll(fitted.Heard, source => m[agent, source]);
        return Agrees(constant, fitted.Constant) && Agrees(b[agent, agent], fitted.Response) && Entries(b) == 1
            && Entries(m) == row.Count(value => value != 0)
            && Enumerable.Range(0, row.Length).All(i => Agrees(row[i], new(fitted.Couplings[i], fitted.CouplingErrors[i])));
    }

    private static bool Agrees(double? stored, Estimate found) =>
        stored is { } value && Math.Abs(value - found.Value) <= found.Error + (Claims.Agreement * Math.Abs(found.Value));
}
