using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace AgentsSim.Analysis.Live;

internal sealed record Reply(HttpStatusCode Status, string ContentType, byte[] Body)
{
    public static Reply Text(HttpStatusCode status, string text) =>
        new(status, "text/plain", Encoding.UTF8.GetBytes(text + "\n"));
}

/// <summary>
/// A web site that only someone who was given its address can use. It listens on loopback, every path starts with a random
/// token, and requests that name another host (DNS rebinding) or come from another origin are refused.
/// </summary>
internal sealed class LoopbackSite : IAsyncDisposable
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'";

    // The listener cannot pick a port itself, and another program may take the one that was found free.
    private const int PortAttempts = 20;

    private readonly string root = $"/{RandomNumberGenerator.GetHexString(32, lowercase: true)}/";
    private readonly Func<string, string, Reply> answer;
    private readonly HttpListener listener;
    private readonly string host;
    private readonly Task accepting;

    /// <param name="answer">Answers a method and a path below <see cref="Url"/>. It is called on many threads.</param>
    public LoopbackSite(Func<string, string, Reply> answer)
    {
        this.answer = answer;
        (listener, host) = Listen();
        accepting = Task.Run(AcceptAsync);
    }

    public Uri Url => new($"http://{host}{root}");

    public async ValueTask DisposeAsync()
    {
        listener.Abort();
        // Closing does not always wake an accept that is just starting.
        await accepting.WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static (HttpListener, string Host) Listen()
    {
        for (int attempt = 1; ; attempt++)
        {
            var listener = new HttpListener();
            try
            {
                string host = FreeEndpoint();
                listener.Prefixes.Add($"http://{host}/");
                listener.Start();
                return (listener, host);
            }
            catch (Exception error) when (error is HttpListenerException or SocketException)
            {
                if (attempt == PortAttempts)
                    throw new MachineException(
                        $"The live page cannot listen on 127.0.0.1: {error.Message}. Run without --live.", error);
            }
        }
    }

    private static string FreeEndpoint()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket.LocalEndPoint!.ToString()!;
    }

    private static bool IsHangUp(Exception error) => error is HttpListenerException or IOException or InvalidOperationException;

    private async Task AcceptAsync()
    {
        while (listener.IsListening)
        {
            try
            {
                HttpListenerContext context = await listener.GetContextAsync();
                _ = Task.Run(() => RespondAsync(context));
            }
            catch (Exception error) when (IsHangUp(error))
            {
                // The loop ends if it was the listener that closed.
            }
        }
    }

    private async Task RespondAsync(HttpListenerContext context)
    {
        HttpListenerResponse response = context.Response;
        try
        {
            Reply reply = Admits(context.Request)
                ? answer(context.Request.HttpMethod, context.Request.Url!.AbsolutePath[root.Length..])
                : Reply.Text(HttpStatusCode.Forbidden, "Open the whole address that agentssim printed.");
            response.StatusCode = (int)reply.Status;
            response.ContentType = reply.ContentType + "; charset=utf-8";
            response.ContentLength64 = reply.Body.Length;
            response.Headers["Content-Security-Policy"] = Policy;
            response.Headers["Cache-Control"] = "no-store";
            response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
            response.Headers["Referrer-Policy"] = "same-origin";
            response.Headers["X-Content-Type-Options"] = "nosniff";
            await response.OutputStream.WriteAsync(reply.Body);
            response.Close();
        }
        catch (Exception error) when (IsHangUp(error))
        {
            response.Abort();
        }
    }

    private bool Admits(HttpListenerRequest request)
    {
        string path = request.Url?.AbsolutePath ?? "";
        return request.Headers["Host"] == host
            && (request.Headers["Origin"] is not { } origin || origin == $"http://{host}")
            && path.Length >= root.Length
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(path[..root.Length]), Encoding.UTF8.GetBytes(root));
    }
}
