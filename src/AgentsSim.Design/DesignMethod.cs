namespace AgentsSim.Design;

/// <summary>How gains are found.</summary>
public enum DesignMethod
{
    /// <summary>Structured, then the SDP if the game is small and the start is not yet certified.</summary>
    Auto,

    /// <summary>The O(N³) constructions.</summary>
    Structured,

    /// <summary>The paper's LMIs, solved by the embedded SDP solver; under a budget, with maximal η.</summary>
    Sdp,

    /// <summary>An integrator per agent, for games too large for dense gains. Certified if the coupling is weak enough.</summary>
    Diagonal,
}
