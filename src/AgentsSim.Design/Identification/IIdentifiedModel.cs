namespace AgentsSim.Design.Identification;

/// <summary>All that a log says about the game. The search for gains and their check both start from it.</summary>
internal interface IIdentifiedModel
{
    DesignRequest Request { get; }

    SteadyStateInput SteadyStateInput { get; }

    bool IsNoisy => Request.Options.NoiseBound > 0;

    /// <summary>The log shows the whole state from which steering will start.</summary>
    bool StartIsKnown { get; }

    /// <summary>Checks all that a design claims.</summary>
    Verdict Check(ControllerDesign design);
}
