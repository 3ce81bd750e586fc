using AgentsSim.Cli.Commands;
using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Conversing;

/// <summary>The folder of <c>--design</c>. Its certificate counts only once it has been checked again on its log.</summary>
internal sealed record DesignSource(RunFolder Folder, SavedDesign Saved, RegulatorBrief Brief)
{
    public static DesignSource Open(RunFolder folder, Terminal terminal, CancellationToken cancel)
    {
        if (!File.Exists(folder.Design))
            throw new InputException($"{folder.Design}: no such file. Give --design a folder that holds a design.");
        ControllerDesign design = DesignFiles.Load(folder.Root);
        var limits = new DesignOptions { Budget = design.Budget, Bounds = design.Bounds, Taxes = design.Taxes };
        var own = new RegulatorBrief(null, new(design.Target, new(), limits));
        DesignSource Unproved(string reason) => new(folder, new(design.Uncertified(reason), new([], [])), own);
        if (!File.Exists(folder.RegulatorBrief))
            return Unproved($"{folder.Root} holds no log to check the design on.");

        RegulatorBrief brief = RegulatorBrief.Read(folder);
        own = own with { Names = brief.Names?.Count == design.Target.Length ? brief.Names : null };
        if (design.SelfTuning is not null)
            return Unproved(Reasons.SelfTuning.Words);
        ProbeLog log = VerifyCommand.SavedLog(folder, design, terminal, cancel);
        string? flaw = Designer.Verify(design, log, terminal, cancel).Reason ?? AskedFor.Departure(design, brief.Settings);
        return flaw is null ? new(folder, new(design, log), brief) : Unproved(flaw);
    }
}
