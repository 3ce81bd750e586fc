using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace AgentsSim.Cli.Tests.Cluster;

/// <summary>Stands on loopback in front of a test's own member, without TLS, and keeps or drops Akka.Remote's frames.</summary>
internal sealed class Proxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<byte[]> frames = new();
    private volatile bool cut;
    private volatile byte[]? doomed;

    public Proxy()
    {
        listener.Start();
        MemberPort = Sample.FreePorts(1)[0];
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Where the member behind the proxy is to listen.</summary>
    public int MemberPort { get; }

    /// <summary>Every byte that has passed, either way.</summary>
    public byte[] Traffic => [.. frames.SelectMany(frame => frame)];

    /// <summary>A cut link swallows all that is sent either way, and closes nothing.</summary>
    public void Cut() => cut = true;

    public void Restore() => cut = false;

    public void DropNextFrameWith(double value) => doomed = BitConverter.GetBytes(value);

    public void Dispose()
    {
        stop.Cancel();
        listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
            _ = RelayAsync(await listener.AcceptTcpClientAsync(stop.Token));
    }

    private async Task RelayAsync(TcpClient caller)
    {
        using (caller)
        {
            using var member = new TcpClient { NoDelay = caller.NoDelay = true };
            await member.ConnectAsync(IPAddress.Loopback, MemberPort, stop.Token);
            await Task.WhenAny(
                PumpAsync(caller.GetStream(), member.GetStream()), PumpAsync(member.GetStream(), caller.GetStream()));
            while (cut)
                await Task.Delay(20, stop.Token);
        }
    }

    private async Task PumpAsync(Stream from, Stream to)
    {
        byte[] length = new byte[sizeof(int)];
        while (true)
        {
            await from.ReadExactlyAsync(length, stop.Token);
            byte[] frame = [.. length, .. new byte[BinaryPrimitives.ReadInt32LittleEndian(length)]];
            await from.ReadExactlyAsync(frame.AsMemory(length.Length), stop.Token);
            frames.Enqueue(frame);
            if (doomed is { } mark && frame.AsSpan().IndexOf(mark) >= 0)
                doomed = null;
            else if (!cut)
                await to.WriteAsync(frame, stop.Token);
        }
    }
}
