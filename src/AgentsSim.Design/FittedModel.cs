using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design;

/// <summary>The play that a log shows: x(k+1) = Σ ActionLags[i]·x(k−i) + Σ InterventionLags[j]·u(k−j) + Constant.</summary>
internal sealed record FittedModel(Matrix<double>[] ActionLags, Matrix<double>[] InterventionLags, double[] Constant);
