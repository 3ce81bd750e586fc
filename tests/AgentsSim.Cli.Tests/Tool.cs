using System.Diagnostics;
using System.Text.Json;

namespace AgentsSim.Cli.Tests;

internal sealed record ToolResult(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public ToolResult Exited(int expected)
    {
        Assert.True(ExitCode == expected, $"exit {ExitCode}, not {expected}\n{Output}\n{Errors}");
        Assert.DoesNotContain("   at ", Errors, StringComparison.Ordinal);
        return this;
    }
}

/// <summary>The built <c>agentssim</c> as a real process. Disposing it ends the process and its children.</summary>
internal sealed class Tool : IDisposable
{
    // Only a hang takes this long: it is no measure of speed.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Task<string> output;
    private readonly Task<string> errors;

    private Tool(Process process)
    {
        Process = process;
        output = process.StandardOutput.ReadToEndAsync();
        errors = process.StandardError.ReadToEndAsync();
    }

    public Process Process { get; }

    public static ProcessStartInfo StartInfo(string folder, params string[] args) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "agentssim.dll"), .. args])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    public static Tool Start(string folder, params string[] args) => Start(StartInfo(folder, args));

    public static Tool Start(ProcessStartInfo start) => new(Process.Start(start)!);

    public static async Task<ToolResult> RunAsync(string folder, params string[] args)
    {
        using Tool tool = Start(folder, args);
        return await tool.EndAsync();
    }

    public static async Task WaitUntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!condition())
            await Task.Delay(20, patience.Token);
    }

    public async Task<ToolResult> EndAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(Patience);
        return new(Process.ExitCode, await output.WaitAsync(Patience), await errors.WaitAsync(Patience));
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
    }
}
