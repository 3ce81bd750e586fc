namespace AgentsSim.Design.Laws;

/// <summary>
/// How observed actions become interventions. Away from the limits, every law is u = Kx·x + Kz·z plus its memory.
/// </summary>
internal interface IControlLaw
{
    Matrix<double> Kx { get; }

    Matrix<double> Kz { get; }

    double[] Z0 { get; }

    ControllerMemory? Memory => null;

    /// <summary>K, on the whole state.</summary>
    Matrix<double> Gain() => Memory is null ? Kx.Append(Kz) : Kx.Append(Kz).Append(Memory.Gain);

    /// <summary>The state that steering starts from.</summary>
    double[] InitialState(double[] target, Budget? budget) => [.. Z0, .. Memory?.Initial ?? []];

    /// <summary>Returns u(k), and advances <paramref name="state"/>: the summed errors z, then the remembered rounds.</summary>
    double[] Intervene(ReadOnlySpan<double> actions, Span<double> state, double[] target, Budget? budget);

    /// <summary>Adds whatever the file needs beyond the gains and z(0).</summary>
    StoredDesign Store(StoredDesign stored, ArrayFolder arrays);
}
