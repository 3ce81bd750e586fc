namespace AgentsSim.Design.Identification;

/// <summary>Fitted responses x(k+1) = c + Mx(k) + Bu(k) in dense matrices, as the searches for gains take them.</summary>
internal interface IFittedResponses
{
    Matrix<double> Coupling { get; }

    Matrix<double> Response { get; }

    double[] Constant { get; }

    int Agents => Constant.Length;

    /// <summary>How far the probing moved an agent by its own intervention, up to a factor that all agents share.</summary>
    double Moved(int agent);
}
