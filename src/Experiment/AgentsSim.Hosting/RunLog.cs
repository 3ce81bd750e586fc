using Serilog;

namespace AgentsSim.Hosting;

/// <summary>Sends Serilog's events, and so Akka's, to a file until it is disposed.</summary>
public sealed class RunLog : IDisposable
{
    private const string Line = "{Timestamp:yyyy-MM-dd HH:mm:ss.fff} [{Level:u3}] {Message:lj}{NewLine}{Exception}";

    private readonly string path;

    public RunLog(string path)
    {
        this.path = path;
        OwnFiles.Require(path);
        OwnFiles.Grow(path);
        Log.Logger = new LoggerConfiguration()
            .WriteTo.File(path, outputTemplate: Line, formatProvider: CultureInfo.InvariantCulture)
            .CreateLogger();
    }

    public void Dispose()
    {
        Log.CloseAndFlush();
        OwnFiles.Seal(path);
    }
}
