using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Designing;

/// <summary>The designs that a run made while it was steering.</summary>
internal static class LaterDesigns
{
    /// <summary>Their numbers: those that the summary names, and any others that have a folder.</summary>
    public static int[] In(RunFolder folder)
    {
        RunSummary? summary = File.Exists(folder.Summary) ? JsonFile.Read<RunSummary>(folder.Summary) : null;
        int named = summary?.Segments.Max(segment => segment.Design) ?? 1;
        return [.. Enumerable.Range(2, int.MaxValue - 2)
            .TakeWhile(number => number <= named || File.Exists(DesignOrigin.PathIn(folder.OfDesign(number))))];
    }

    /// <summary>What one of them was asked for, and the rounds of <paramref name="logPath"/> that it was made from.</summary>
    public static (RegulatorSettings Asked, ProbeLog Log) Source(RunFolder folder, int number, string logPath)
    {
        string path = DesignOrigin.PathIn(folder.OfDesign(number));
        (RegulatorBrief brief, DesignOrigin origin) = (RegulatorBrief.Read(folder), JsonFile.Read<DesignOrigin>(path));
        if (origin.Shift is { } shift && shift.Length != brief.Settings.Target.Length)
            throw new InputException($"{path}: shift should hold a number for each agent. Restore the file, or run again.");
        if (origin.ShiftError is { } errors && (errors.Length != brief.Settings.Target.Length || !errors.All(each => each >= 0)))
            throw new InputException($"{path}: shift_error should hold a number of 0 or more for each agent. Restore the file.");
        (ProbeLog log, double[]? start) = origin.In(TrajectoryReader.Read(logPath), brief.NamesOrIds());
        RegulatorSettings asked = brief.Settings.For(brief.Settings.GoalAt(origin.FromRound));
        return (asked with { Design = asked.Design with { Start = start } }, log);
    }
}
