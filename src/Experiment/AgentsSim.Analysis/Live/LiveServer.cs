using System.Net;
using System.Text.Json;
using AgentsSim.Analysis.Reports;
using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Live;

/// <summary>
/// Serves the page that shows a run. The run only ever adds to a bounded history, which pages fetch when they can, so it
/// waits for the viewer's choice of pace and never for a browser. Thread-safe.
/// </summary>
public sealed class LiveServer : IRunWatcher, IAsyncDisposable
{
    // An open page asks ten times a second, or once a second in a hidden tab.
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);
    private static readonly JsonSerializerOptions Json = new(JsonFile.Options) { WriteIndented = false };

    private readonly FrameSampler sampler;
    private readonly Pacer pacer;
    private readonly FrameHistory history = new();
    private readonly TaskCompletionSource opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource endingShown = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Action? restart;
    private readonly LoopbackSite site;
    private readonly CancellationTokenRegistration onCancel;
    private volatile LiveEnding? ending;

    /// <summary>A replay gives <paramref name="restart"/>, which the page calls to watch again.</summary>
    internal LiveServer(FrameSampler sampler, Action? restart, CancellationToken cancel)
    {
        (this.sampler, this.restart) = (sampler, restart);
        pacer = new(TimeProvider.System, lapses: restart is null);
        onCancel = cancel.Register(pacer.Release);
        site = new(Answer);
    }

    /// <summary>The address to open. It holds the secret that admits a viewer.</summary>
    public Uri Url => site.Url;

    /// <summary>Ends when a page first asks for rounds.</summary>
    public Task Opened => opened.Task;

    /// <summary>Starts to serve. Once <paramref name="cancel"/> is set, not even a pause holds the run.</summary>
    public static LiveServer Start(Scenario scenario, CancellationToken cancel = default) =>
        new(new(scenario, scenario.Game.Network.Names, scenario.Regulator, replay: false), restart: null, cancel);

    public Task Show(RoundRecord round, double[] observed) => Show(round, observed, CancellationToken.None);

    public Task Show(RoundRecord round, double[] observed, CancellationToken cancel)
    {
        ending = null;
        history.Add(sampler.FrameOf(round, observed));
        return sampler.Setup.Free ? Task.CompletedTask : pacer.NextRoundAsync(cancel);
    }

    /// <summary>Tells the page how the run ended, and its verdict.</summary>
    public void Finish(RunSummary? summary, WordedVerdict verdict) => ending = LiveEnding.Of(summary, verdict);

    /// <summary>Gives an open page a moment to fetch the ending. The page keeps its rounds after the server has gone.</summary>
    public async ValueTask DisposeAsync()
    {
        pacer.Release();
        await onCancel.DisposeAsync();
        if (Opened.IsCompleted && ending is not null)
            await endingShown.Task.WaitAsync(Farewell).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await site.DisposeAsync();
    }

    private static Reply Data<T>(T value) =>
        new(HttpStatusCode.OK, "application/json", JsonSerializer.SerializeToUtf8Bytes(value, Json));

    private static Reply Resource(string name, string contentType)
    {
        using var bytes = new MemoryStream();
        using Stream resource = typeof(LiveServer).Assembly.GetManifestResourceStream(name)!;
        resource.CopyTo(bytes);
        return new(HttpStatusCode.OK, contentType, bytes.ToArray());
    }

    private static Reply Do(Action command)
    {
        command();
        return Reply.Text(HttpStatusCode.OK, "Done.");
    }

    private static double? Pace(string text) => text == "full" ? double.PositiveInfinity
        : double.TryParse(text, CultureInfo.InvariantCulture, out double pace) && pace >= Pacer.SlowestPace ? pace : null;

    private Reply Answer(string method, string path) => (method, path.Split('/')) switch
    {
        ("GET", [""]) => Resource("index.html", "text/html"),
        ("GET", ["page.css"]) => new(HttpStatusCode.OK, "text/css", Encoding.UTF8.GetBytes(Page.Style)),
        ("GET", ["live.css"]) => Resource(path, "text/css"),
        ("GET", ["live.js" or "panes.js" or "caps.js" or "chart.js"]) => Resource(path, "text/javascript"),
        ("GET", ["setup"]) => Data(sampler.Setup),
        ("GET", ["rounds", var after]) when long.TryParse(after, out long cursor) && cursor >= 0 => Update(cursor),
        ("POST", ["farewell"]) => Do(() => endingShown.TrySetResult()),
        ("POST", ["pause"]) => Do(pacer.Pause),
        ("POST", ["play"]) => Do(pacer.Play),
        ("POST", ["step"]) => Do(pacer.Step),
        ("POST", ["pace", var text]) when Pace(text) is { } pace => Do(() => pacer.SetPace(pace)),
        ("POST", ["restart"]) when restart is not null => Do(restart),
        _ => Reply.Text(HttpStatusCode.NotFound, "No such page or command."),
    };

    private Reply Update(long cursor)
    {
        pacer.ViewerSeen();
        opened.TrySetResult();
        // The ending is read first, so that a page which is told of it also gets the last round.
        LiveEnding? ended = ending;
        (LiveFrame[] frames, long next) = history.After(cursor);
        (bool paused, double pace) = pacer.State;
        return Data(new LiveUpdate(frames, next, paused, double.IsFinite(pace) ? pace : null, ended));
    }

    private sealed record LiveUpdate(LiveFrame[] Frames, long Cursor, bool Paused, double? Pace, LiveEnding? Ending);
}
