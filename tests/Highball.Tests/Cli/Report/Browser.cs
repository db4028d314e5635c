using Microsoft.Playwright;

namespace Highball.Tests.Cli;

/// <summary>One Chromium for a class of tests, started when it is first needed.</summary>
public sealed class Browser : IAsyncDisposable
{
    private IPlaywright? playwright;
    private IBrowser? chromium;

    /// <summary>Opens a file, and notes each error, dialog and request for anything else as a problem.</summary>
    public async Task<IPage> Open(string file, List<string> problems)
    {
        IPage page = await NewPage();
        string address = new Uri(file).AbsoluteUri;
        page.PageError += (_, error) => problems.Add(error);
        page.Dialog += (_, dialog) => problems.Add($"A dialog opened: {dialog.Message}");
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                problems.Add(message.Text);
            }
        };
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(address, StringComparison.Ordinal))
            {
                problems.Add($"The page asked for {request.Url}");
            }
        };
        await page.GotoAsync(address);
        return page;
    }

    public async Task<IPage> NewPage(bool isOffline = true)
    {
        string path = Surroundings.Chromium();
        playwright ??= await Playwright.CreateAsync();
        chromium ??= await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = path,
                Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
            }
        );
        return await chromium.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 900 },
                Offline = isOffline,
            }
        );
    }

    public async ValueTask DisposeAsync()
    {
        if (chromium is not null)
        {
            await chromium.DisposeAsync();
        }

        playwright?.Dispose();
    }
}
