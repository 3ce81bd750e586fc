namespace AgentsSim.Design.Certificates;

/// <summary>A kind of proof that a law steers to the target, with the numbers that it rests on.</summary>
internal interface ICertificate
{
    /// <summary>The first is always <see cref="Assumption.LinearResponses"/>.</summary>
    IEnumerable<Assumption> Assumptions(ControllerDesign design);

    CertificateStatement StatementFor(ControllerDesign design);

    /// <summary>Identifies the game from the request's log anew, and checks on it all that the design claims.</summary>
    /// <exception cref="DesignException">The log is too short or not exciting.</exception>
    Verdict Verify(ControllerDesign design, DesignRequest request);

    StoredDesign Store(StoredDesign stored, ArrayFolder arrays);
}
