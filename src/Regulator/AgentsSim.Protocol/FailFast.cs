using Akka.Actor;

namespace AgentsSim.Protocol;

/// <summary>A restarted actor would have lost its place in the round, so any failure ends the attempt instead.</summary>
public static class FailFast
{
    public static SupervisorStrategy Escalate { get; } = new OneForOneStrategy(_ => Directive.Escalate, loggingEnabled: false);

    public static SupervisorStrategy Report(Action<Exception> fail) =>
        new OneForOneStrategy(error =>
        {
            fail(error is ActorInitializationException { InnerException: not null } ? error.GetBaseException() : error);
            return Directive.Stop;
        }, loggingEnabled: false);
}
