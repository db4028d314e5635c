using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Highball.Tests.Cli;

public sealed class CapacityPageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> problems = [];

    public void Dispose()
    {
        folder.Dispose();
        Assert.Empty(problems);
    }

    [Fact]
    public async Task The_page_shows_the_flow_with_and_without_an_outage_and_what_to_do()
    {
        Command.Run(
            "capacity",
            Surroundings.Example,
            "--from",
            "RAV",
            "--to",
            "SAL",
            "--at-least",
            "40",
            "--budget",
            "25",
            "--close",
            "CRO-DEE",
            "--out",
            folder["page.html"]
        );
        IPage page = await browser.Open(folder["page.html"], problems);
        ILocator closed = page.Locator(".load-map path title").GetByText("Crowhurst – Deepdale");

        await Expect(page.Locator(".bottleneck")).ToHaveCountAsync(2);
        await Expect(closed).ToContainTextAsync("0 of 0 pairs");
        await page.GetByLabel("Show").SelectOptionAsync("flow, without the outages");
        await Expect(closed).ToContainTextAsync("24.9 of 24.9 pairs");
        await Expect(page.Locator(".chart polyline")).ToBeVisibleAsync();
        await Expect(page.GetByRole(AriaRole.Row).Filter(new() { HasText = "chosen", HasNotText = "Gain" }))
            .ToContainTextAsync(["Tunnel", "Viaduct"]);
    }

    [Fact]
    public async Task The_report_has_the_load_under_its_plan_and_the_ranked_upgrades()
    {
        Command.Run("plan", Surroundings.Example, "--out", folder["plan"], "--stages", "paths", "--method", "fcfs");
        IPage page = await browser.Open(folder["plan/report.html"], problems);

        await Expect(page.GetByRole(AriaRole.Combobox, new() { Name = "Show" }))
            .ToHaveValueAsync("peak hour, with the plan");
        await Expect(
                page.GetByRole(AriaRole.Heading)
                    .Filter(new() { HasTextRegex = new("Bottlenecks|relied on|Fullest|Upgrades") })
            )
            .ToHaveCountAsync(4);
    }
}
