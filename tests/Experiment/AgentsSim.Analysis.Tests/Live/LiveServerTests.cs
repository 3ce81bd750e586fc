using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using AgentsSim.Analysis.Live;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Analysis.Tests.Reports;

public sealed class LiveServerTests : IAsyncLifetime, IDisposable
{
    // HttpListener follows its 404 for a foreign host with an empty 200, which a reused connection would read as the next reply.
    private readonly HttpClient client =
        new(new SocketsHttpHandler { UseProxy = false, PooledConnectionLifetime = TimeSpan.Zero });

    private readonly CancellationTokenSource interrupt = new();
    private LiveServer server;

    public Task InitializeAsync()
    {
        server = LiveServer.Start(Market.Of(5), interrupt.Token);
        client.BaseAddress = server.Url;
        return Task.CompletedTask;
    }

    public async Task DisposeAsync() => await server.DisposeAsync();

    public void Dispose()
    {
        client.Dispose();
        interrupt.Dispose();
    }

    [Theory]
    [InlineData("/", null, null)]
    [InlineData("/00000000000000000000000000000000/", null, null)]
    [InlineData("", "Origin", "http://other.example")]
    [InlineData("", "Origin", "http://127.0.0.1:1")]
    [InlineData("", "Origin", "null")]
    [InlineData("", "Host", "other.example")]
    public async Task Without_the_token_or_from_elsewhere_nothing_is_read_or_driven(string root, string? header, string? value)
    {
        foreach ((HttpMethod method, string path) in new[] { (HttpMethod.Get, "setup"), (HttpMethod.Post, "pause") })
        {
            using var request = new HttpRequestMessage(method, new Uri(root + path, UriKind.Relative));
            if (header is not null)
                request.Headers.Add(header, value);
            using HttpResponseMessage response = await client.SendAsync(request);
            Assert.InRange((int)response.StatusCode, 400, 404);
            Assert.DoesNotContain("payoff", await response.Content.ReadAsStringAsync());
        }
        Assert.Contains("payoff", await client.GetStringAsync("setup"));
        Assert.False((await UpdateAsync()).GetProperty("paused").GetBoolean());
    }

    [Theory]
    [InlineData("GET", "pause")]
    [InlineData("POST", "pace/0")]
    [InlineData("POST", "pace/NaN")]
    [InlineData("POST", "restart")]
    [InlineData("GET", "rounds/-1")]
    public async Task A_request_that_makes_no_sense_changes_nothing(string method, string path)
    {
        using var request = new HttpRequestMessage(new(method), path);
        Assert.Equal(HttpStatusCode.NotFound, (await client.SendAsync(request)).StatusCode);
        JsonElement update = await UpdateAsync();
        Assert.Equal(
            (false, Pacer.OpeningPace), (update.GetProperty("paused").GetBoolean(), update.GetProperty("pace").GetDouble()));
    }

    [Fact]
    public async Task A_browser_that_stops_reading_never_holds_the_run_and_catches_up_later()
    {
        await client.PostAsync("pace/full", null);
        List<RoundRecord> rounds = Rounds.Make(5, 3 * FrameHistory.Capacity);
        using var stuck = new TcpClient { ReceiveBufferSize = 1 };
        await stuck.ConnectAsync(server.Url.Host, server.Url.Port);
        foreach (RoundRecord round in rounds)
        {
            if (round.Round == FrameHistory.Capacity)
                stuck.GetStream().Write(Encoding.ASCII.GetBytes(
                    $"GET {server.Url.AbsolutePath}rounds/0 HTTP/1.1\r\nHost: {server.Url.Authority}\r\n\r\n"));
            Assert.True(server.Show(round, round.Actions).IsCompletedSuccessfully);
        }
        JsonElement frames = (await UpdateAsync()).GetProperty("frames");
        Assert.Equal(FrameHistory.Capacity, frames.GetArrayLength());
        Assert.Equal(rounds[^1].Round, frames[FrameHistory.Capacity - 1].GetProperty("round").GetInt64());
        Rounds.AssertSame(Rounds.Make(5, rounds.Count), rounds);
    }

    [Fact]
    public async Task An_interrupt_ends_a_pause()
    {
        await client.PostAsync("pause", null);
        Task next = server.Show(Rounds.Make(5, 1)[0], new double[5]);
        Assert.False(next.IsCompleted);
        await interrupt.CancelAsync();
        await next.WaitAsync(Browser.Patience);
    }

    private async Task<JsonElement> UpdateAsync() => JsonDocument.Parse(await client.GetStringAsync("rounds/0")).RootElement;
}
