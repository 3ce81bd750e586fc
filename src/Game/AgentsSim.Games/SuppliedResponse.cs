using AgentsSim.Common;

namespace AgentsSim.Games;

/// <summary>A response that a program gives the library as code. A file can only say that there was one.</summary>
public abstract class SuppliedResponse : IResponse
{
    /// <summary>The name of each agent's last parameter, by which the code knows whom it answers for. No file has it.</summary>
    public const string AgentIndex = "agent index";

    /// <summary>Stands for the code in a saved run. It is defined nowhere, and cannot be played.</summary>
    public static SuppliedResponse Absent { get; } = new AbsentResponse();

    public PlayFeature Feature { get; } = new(PlayFeature.Formula, "agents whose response is written in C#");

    public string Text => "written in C#";

    public abstract double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last);

    private sealed class AbsentResponse : SuppliedResponse
    {
        public override double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last) =>
            double.NaN;
    }
}
