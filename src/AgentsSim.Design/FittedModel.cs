namespace AgentsSim.Design;

/// <summary>The play that a log shows: x(k+1) = Σ ActionLags[i]·x(k−i) + Σ InterventionLags[j]·u(k−j) + Constant.</summary>
public sealed class FittedModel
{
    internal FittedModel(Matrix<double>[] actionLags, Matrix<double>[] interventionLags, double[] constant) =>
        (ActionLags, InterventionLags, Constant) = (actionLags, interventionLags, constant);

    /// <summary>Without delays there is one: the coupling M = Q⁻¹WP.</summary>
    public Matrix<double>[] ActionLags { get; }

    /// <summary>Without delays there is one: B = Q⁻¹.</summary>
    public Matrix<double>[] InterventionLags { get; }

    /// <summary>Without delays, Q⁻¹d.</summary>
    public double[] Constant { get; }
}
