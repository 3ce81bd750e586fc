using PuppeteerSharp;

namespace AgentsSim.Analysis.Tests.Reports;

/// <summary>One headless Chromium for a class of tests, which are skipped where none is on the PATH.</summary>
public sealed class Browser : IAsyncLifetime
{
    // Only a hang takes this long: it is no measure of speed.
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IBrowser browser;

    public async Task InitializeAsync()
    {
        string program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Programs.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (program is null)
            return;
        string[] offline = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
        browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = program,
            // Chromium refuses to start as root with its sandbox on.
            Args = Environment.IsPrivilegedProcess ? [.. offline, "--no-sandbox"] : offline,
            Timeout = (int)Patience.TotalMilliseconds,
        });
    }

    /// <summary>Opens a page. Script errors, and whatever the browser refuses to load, go to <paramref name="errors"/>.</summary>
    public async Task<IPage> OpenAsync(Uri url, List<string> errors = null)
    {
        Skip.If(browser is null, "No Chromium is on the PATH.");
        IPage page = await browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = (int)Patience.TotalMilliseconds;
        page.PageError += (_, error) => errors?.Add(error.Message);
        page.Console += (_, entry) => errors?.AddRange(entry.Message.Type == ConsoleType.Error ? [entry.Message.Text] : []);
        await page.GoToAsync(url.AbsoluteUri);
        return page;
    }

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
    }
}

internal static class PageReading
{
    public static Task<string> TextAsync(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    public static Task<string[]> TextsAsync(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(each => each.textContent)", selector);

    public static Task ShowsAsync(this IPage page, string selector, string text) => page.WaitForFunctionAsync(
        "(selector, text) => document.querySelector(selector)?.textContent === text",
        new WaitForFunctionOptions { PollingInterval = 20 },
        selector, text);
}
