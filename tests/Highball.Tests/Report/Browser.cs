using Microsoft.Playwright;

namespace Highball.Tests.Report;

/// <summary>One Chromium for a class of tests, started when it is first needed.</summary>
public sealed class Browser : IAsyncDisposable
{
    private IPlaywright? playwright;
    private IBrowser? chromium;

    public async Task<IPage> NewPage()
    {
        string path = Surroundings.Chromium();
        playwright ??= await Playwright.CreateAsync();
        chromium ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = path, Args = ["--disable-gpu", "--disable-quic"] }
        );
        return await chromium.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 900 },
                Offline = true,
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
