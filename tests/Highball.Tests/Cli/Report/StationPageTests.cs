using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Highball.Tests.Cli;

public sealed class StationPageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> problems = [];

    public void Dispose()
    {
        folder.Dispose();
        Assert.Empty(problems);
    }

    [Fact]
    public async Task The_plan_of_Koeln_shows_usage_districts_and_a_chosen_route()
    {
        Command.Run(
            "station",
            "districts",
            Surroundings.SharedData("layouts", "koeln-hbf.osm.gz"),
            "--page",
            folder["page.html"]
        );
        IPage page = await browser.Open(folder["page.html"], problems);
        ILocator route = page.Locator(".track-plan .route");
        string? first = await route.GetAttributeAsync("d");

        await Expect(page.Locator(".track-plan text.platform")).ToHaveCountAsync(11);
        await Expect(page.GetByText("OpenStreetMap contributors")).ToBeVisibleAsync();
        await Expect(page.Locator(".track-plan title").GetByText("usage 1 by").First).ToBeAttachedAsync();
        await page.GetByLabel("Colour by").SelectOptionAsync("district");
        await Expect(page.Locator(".track-plan .cut").First).ToBeAttachedAsync();
        await page.GetByLabel("From").SelectOptionAsync("7");
        await Expect(page.Locator("[aria-live]")).ToContainTextAsync("7 → ");
        Assert.NotEqual(first, await route.GetAttributeAsync("d"));
    }

    [Fact]
    public async Task A_layout_without_coordinates_is_drawn_and_its_names_stay_text()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        string movements = folder.Write("m.csv", $"train,from,to,time\nA,W,1,8:00\n{Name},E,1,8:04");
        Command.Run("station", "assign", new Tracks().WriteTo(folder), movements, "--out", folder["day"]);
        IPage page = await browser.Open(folder["day/report.html"], problems);

        await page.GetByRole(AriaRole.Button, new() { Name = Name })
            .Or(page.GetByRole(AriaRole.Button, new() { Name = "A", Exact = true }))
            .ClickAsync();

        await Expect(page.GetByText("· arrival, ")).ToContainTextAsync("→ 2 at 08:0");
        await Expect(page.Locator(".gantt canvas")).ToBeVisibleAsync();
        float[] rows =
        [
            .. await Task.WhenAll(
                (await page.Locator(".track-plan text.platform").AllAsync()).Select(async label =>
                    (await label.BoundingBoxAsync())!.Y
                )
            ),
        ];
        Assert.True(Math.Abs(rows[0] - rows[1]) > 20);
    }

    [Fact]
    public async Task The_report_has_a_track_plan_for_each_layout()
    {
        Command.Run(
            "plan",
            Path.Combine(Surroundings.Repository, "tests", "stored", "format-1-stations", "scenario"),
            "--out",
            folder["plan"],
            "--iterations",
            "100"
        );
        IPage page = await browser.Open(folder["plan/report.html"], problems);

        await Expect(page.GetByText("Track plan of B")).ToBeVisibleAsync();
        await Expect(page.Locator("#figures")).ToContainTextAsync("2 of 2");
        await Expect(page.GetByText("It fits no track").First).ToBeVisibleAsync();
    }
}
