using DotNetty.Codecs;
using DotNetty.Handlers.Tls;

namespace AgentsSim.Hosting.Cluster.Hosts;

/// <summary>Who may take a seat, and what those who may not are told. Pure.</summary>
internal static class Admission
{
    /// <summary>A seat's holder is alive if this many of its heartbeats come after another has asked for the seat.</summary>
    public const int HeartbeatsOfTheLiving = 3;

    public static Refusal? WhyNot(Hello hello, Guid deployment, int nodes) =>
        hello.Protocol != Hello.CurrentProtocol ? Refusal.OtherProtocol
        : hello.Deployment != deployment || hello.Node < 0 || hello.Node >= nodes ? Refusal.OtherDeployment
        : null;

    /// <summary>The warning for a transport error that shows a caller with TLS where there is none, or the reverse.</summary>
    public static string? WrongTransport(Exception? error, bool hasTls) => (error, hasTls) switch
    {
        (NotSslRecordException, true) =>
            "refused a caller that uses no TLS. If it is a node, its file lacks the certificate of this deployment.",
        (TooLongFrameException, false) =>
            "refused a caller that may be using TLS, for which the regulator's file has no certificate under 'tls'.",
        ({ InnerException: { } inner }, _) => WrongTransport(inner, hasTls),
        _ => null,
    };

    public static string Cause(Refusal refusal) => refusal switch
    {
        Refusal.OtherDeployment => "it belongs to another scenario, or to another split of this one",
        Refusal.SeatTaken => "that node is already running",
        _ => "it runs another release of AgentsSim",
    };

    public static string Fix(Refusal refusal) => refusal switch
    {
        Refusal.OtherDeployment => "Start every member with a file from the same 'agentssim split'.",
        Refusal.SeatTaken => "Start each node's file once.",
        _ => "Install the same release on every machine.",
    };
}
