using AgentsSim.Games;
using AgentsSim.Protocol.Settings;

/// <summary>
/// .NET calls this before the tool starts, in every process whose <c>DOTNET_STARTUP_HOOKS</c> names this assembly. It looks for
/// a class of this name outside any namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize()
    {
        TimingModels.Register(new SpeedLimit());
        Responses.Register(new CappedResponse());
    }
}
