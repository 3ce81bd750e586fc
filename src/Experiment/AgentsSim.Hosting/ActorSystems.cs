using AgentsSim.Agents.Dispatch;
using Akka.Actor;
using Akka.Configuration;
using Akka.Logger.Serilog;

namespace AgentsSim.Hosting;

/// <summary>The configuration that every actor system of the product shares.</summary>
internal static class ActorSystems
{
    public const string Name = "agentssim";

    /// <summary>Standard output is for results, so Akka logs through Serilog alone. The program decides when it exits.</summary>
    public static Config Config { get; } = ConfigurationFactory.ParseString($$"""
        akka {
          loggers = ["{{typeof(SerilogLogger).AssemblyQualifiedName}}"]
          logger-formatter = "{{typeof(SerilogLogMessageFormatter).AssemblyQualifiedName}}"
          logger-startup-timeout = 60s
          loglevel = INFO
          stdout-loglevel = OFF
          stdout-logger-class = "{{typeof(LastResortLogger).AssemblyQualifiedName}}"
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """).WithFallback(AgentDispatch.Config);

    /// <summary>
    /// One process sets no timers but time-outs, and the usual tick of 10 ms would keep it busy while it waits.
    /// </summary>
    public static ActorSystem Local() =>
        ActorSystem.Create(Name, ConfigurationFactory.ParseString("akka.scheduler.tick-duration = 1s").WithFallback(Config));
}
