using FbrFit.Web;
using Microsoft.Playwright;

namespace FbrFit.BrowserTests;

/// <summary>A test that needs Chromium on the PATH, and is skipped without it.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium is null ? "Chromium is not on the PATH." : null;

    public static string? Chromium =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder =>
                ((string[])["chromium", "chromium-browser", "google-chrome", "chrome.exe"]).Select(name => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists);
}

/// <summary>A workbench on a fresh folder, open in a 1280-pixel window. FBRFIT_SCREENSHOTS names a folder for a picture of each step.</summary>
internal sealed class Visit : IAsyncDisposable
{
    private readonly List<string> scriptErrors = [];
    private IPlaywright playwright = null!;
    private IBrowser browser = null!;
    private Server server = null!;

    public string Folder { get; } = Directory.CreateTempSubdirectory("lab-").FullName;

    public IPage Page { get; private set; } = null!;

    public static async Task<Visit> Start()
    {
        Visit visit = new() { playwright = await Playwright.CreateAsync() };
        visit.server = await Server.Start(visit.Folder, 0, default);
        visit.browser = await visit.playwright.Chromium.LaunchAsync(new() { ExecutablePath = BrowserFactAttribute.Chromium });
        visit.Page = await visit.browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 800 },
            }
        );
        visit.Page.SetDefaultTimeout(60_000);
        Assertions.SetDefaultExpectTimeout(60_000);
        visit.Page.PageError += (_, error) => visit.scriptErrors.Add(error);
        visit.Page.Request += (_, request) =>
            visit.scriptErrors.AddRange(
                request.Url.StartsWith("http", StringComparison.Ordinal)
                && !request.Url.StartsWith(visit.server.Origin, StringComparison.Ordinal)
                    ? [$"left the machine: {request.Url}"]
                    : []
            );
        await visit.Page.GotoAsync(visit.server.Address);
        await visit.Sees("Drop a file here");
        return visit;
    }

    public static string Dataset(string name, string file = "runs.csv") =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "../../../../../datasets", name, file));

    public async Task Click(string name)
    {
        await Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();
        await Idle();
    }

    public async Task Type(string id, string text)
    {
        await Page.Locator($"[id='{id}']").FillAsync(text);
        await Page.Keyboard.PressAsync("Tab");
        await Idle();
    }

    public async Task Choose(string id, string value)
    {
        await Page.Locator($"[id='{id}']").SelectOptionAsync(value);
        await Idle();
    }

    public async Task Upload(string id, string name, string text)
    {
        await Page.Locator($"#{id}")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = name,
                    MimeType = "text/csv",
                    Buffer = System.Text.Encoding.UTF8.GetBytes(text),
                }
            );
        await Idle();
    }

    public async Task<byte[]> Download(string name) =>
        await File.ReadAllBytesAsync(await (await Page.RunAndWaitForDownloadAsync(() => Click(name))).PathAsync());

    public Task Sees(string text, string within = "body") => Assertions.Expect(Page.Locator(within)).ToContainTextAsync(text);

    public async Task Idle()
    {
        await Page.EvaluateAsync("() => new Promise(done => setTimeout(done))");
        await Page.WaitForSelectorAsync("body:not([aria-busy])");
    }

    public async Task Shoot(string name)
    {
        Assert.False(
            await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"),
            $"{name} is wider than the window"
        );
        if (Environment.GetEnvironmentVariable("FBRFIT_SCREENSHOTS") is { } folder)
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png") });
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
        await server.DisposeAsync();
        Directory.Delete(Folder, recursive: true);
        Assert.Empty(scriptErrors);
    }
}
