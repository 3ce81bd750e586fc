namespace AgentsSim.Design.Tests;

internal static class Tampering
{
    public static ControllerDesign WithLaw(this ControllerDesign design, Func<PiLaw, PiLaw> change) =>
        design with { Law = change((PiLaw)design.Law) };

    public static ControllerDesign WithProof(
        this ControllerDesign design, Func<LyapunovCertificate, LyapunovCertificate> change) =>
        design with { Certificate = change(design.Lyapunov) };
}
