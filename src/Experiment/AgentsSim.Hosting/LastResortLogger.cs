using Akka.Event;

namespace AgentsSim.Hosting;

/// <summary>
/// Takes what Akka logs before its loggers have started and after they have stopped. Akka's own would print that on
/// standard output, in the middle of a command's JSON.
/// </summary>
internal sealed class LastResortLogger : MinimalLogger
{
    protected override void Log(object message)
    {
        if (message is Warning or Error)
            Serilog.Log.Warning("{Event:l}", message.ToString());
    }
}
