namespace AgentsSim.Regulator.Choosing;

/// <summary>A target that the regulator chose for its economic goal.</summary>
/// <param name="Round">u(Round) is the first intervention of steering that was made for it.</param>
/// <param name="Value">The aim at the target, in the fitted game.</param>
/// <param name="Target">The actions.</param>
/// <param name="Binding">The limits that bind there, with their shadow prices.</param>
public sealed record ChosenTarget(int Round, double Value, double[] Target, IReadOnlyList<BindingLimit> Binding)
{
    /// <summary>How well the fit that it was chosen from explains the log.</summary>
    public FitGrade Fit { get; init; }

    /// <summary>None for a design whose target was given.</summary>
    public static ChosenTarget[] Of(ControllerDesign design, int round) =>
        design.Goal is { } goal ? [new(round, goal.Value, design.Target, goal.Binding) { Fit = GradeOf(design) }] : [];

    private static FitGrade GradeOf(ControllerDesign design) => design switch
    {
        { Goal.FitIsExact: true } => FitGrade.Exact,
        { Fit.Close: false } => FitGrade.Rough,
        _ => FitGrade.Close,
    };
}

/// <summary>A fit explains its log to rounding, or closely in the sense of <see cref="FitQuality.Close"/>, or neither.</summary>
public enum FitGrade { Exact, Close, Rough }

/// <summary>Questions about a run's chosen targets, which are listed by ascending round. Pure.</summary>
public static class ChosenTargets
{
    /// <summary>The one in force in a round of steering. The first stands for all earlier rounds too.</summary>
    public static ChosenTarget? At(this IReadOnlyList<ChosenTarget> chosen, long round) =>
        chosen is [var first, ..] ? chosen.LastUpTo(round, each => each.Round) ?? first : null;

    /// <summary>
    /// The settings as if the regulator had been told these targets, for whatever looks back on the run. They are no brief.
    /// </summary>
    public static RegulatorSettings Knowing(this RegulatorSettings told, IReadOnlyList<ChosenTarget>? chosen)
    {
        if (chosen is not [var first, ..])
            return told;
        Goal From(int round) =>
            new(round, chosen.At(round)!.Target, told.GoalAt(round).Budget) { Caps = told.GoalAt(round).Caps };
        IEnumerable<int> rounds = told.Goals.Select(goal => goal.Round).Union(chosen.Skip(1).Select(each => each.Round));
        return told with { Target = first.Target, Goals = [.. rounds.Order().Select(From)] };
    }

    /// <summary>Those of a folder's designs, for a folder that has no summary.</summary>
    public static List<ChosenTarget> OfDesigns(RunFolder folder, ControllerDesign? first)
    {
        List<ChosenTarget> chosen = [.. first is null ? [] : ChosenTarget.Of(first, round: 0)];
        for (int number = 2; chosen.Count > 0 && File.Exists(DesignOrigin.PathIn(folder.OfDesign(number))); number++)
        {
            string later = folder.OfDesign(number);
            int round = JsonFile.Read<DesignOrigin>(DesignOrigin.PathIn(later)).FromRound;
            chosen.AddRange(ChosenTarget.Of(DesignFiles.Load(later), round));
        }
        return chosen;
    }
}
