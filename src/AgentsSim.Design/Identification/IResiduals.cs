namespace AgentsSim.Design.Identification;

/// <summary>What one regression leaves unexplained, for the agents that share its regressors.</summary>
internal interface IResiduals
{
    int Agents { get; }

    int Rounds { get; }

    /// <summary>Of each round.</summary>
    double[] Weights { get; }

    /// <summary>A weighted row for each round, and a column for each agent.</summary>
    MatrixView Residuals { get; }

    /// <summary>Each agent's largest residual.</summary>
    double[] Largest { get; }

    /// <summary>The regressors, made orthonormal: a column for each round.</summary>
    MatrixView Basis();

    /// <summary>A bound on the weighted error that floating point leaves in one of an agent's logged responses.</summary>
    double RoundingError(int agent);
}
