using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Highball.Tests.Cli;

public sealed class ReportTests(Browser browser) : IClassFixture<Browser>, IAsyncDisposable
{
    // A single track Ash–Birch, a double track Birch–Cedar, and a branch from Birch to Dale on which Late is blocked.
    private static readonly Tables Junction = new()
    {
        Stations = "A,,,Ash / B,,,Birch / C,,,Cedar / D,,,Dale",
        Sections = "A,B,30,1,60 / B,C,30,2,60 / B,D,10,1,60",
        Timetable = "Express,C,,6:00 / Express,B,6:30, / Express,A,7:00, / Local,D,,14:00 / Local,B,14:30,",
        Requests = "Ore,A,C,10:00,11:00,3 / Late,B,D,14:05,14:25",
    };

    private readonly TempFolder folder = new();
    private readonly List<string> problems = [];
    private IPage page = null!;

    public async ValueTask DisposeAsync()
    {
        await (page?.CloseAsync() ?? Task.CompletedTask);
        folder.Dispose();
        Assert.Empty(problems);
    }

    [Fact]
    public async Task The_headline_gives_each_figure_with_its_bound()
    {
        await Open(Junction.WriteTo(folder));

        await Expect(page.Locator(".figure"))
            .ToContainTextAsync([
                "1 of 2 requests",
                "3optimal with no needless doubling backNo plan runs a weight of more than 3 of the 4",
                "1 hoptimal for this weightNo plan of this weight takes under 1 h",
                "1 blocked",
            ]);
        await Expect(page.Locator("#map .station")).ToHaveCountAsync(4);
    }

    [Fact]
    public async Task Stops_reversals_buffers_and_warnings_are_shown()
    {
        Tables tables = Junction with
        {
            Requests = "Ore,A,C,7:10,11:00,3,D",
            Closures = "B,D,14:00,14:10",
            Settings = "start_s,0 / stop_s,0 / run_round_min,20 / shift_cost,0.25",
        };
        string scenario = tables.WriteTo(folder);
        folder.Write("scenario/stops.csv", "request,station,stand_min,purpose\nOre,D,30,<b>loading</b>");
        folder.Write("scenario/notes.csv", "remark\nnone");

        await Open(scenario);

        await Expect(page.Locator("#notice")).ToContainTextAsync("Not read: notes.csv.");
        await Expect(page.Locator("#warnings")).ToContainTextAsync("while it is closed: Local");
        await Expect(page.Locator("#planned tbody td"))
            .ToContainTextAsync(["Dale (<b>loading</b>, 30 min)", "Dale (30 min)", "8 min after Express, Ash – Birch"]);
        await Expect(page.Locator("#stop-key")).ToBeVisibleAsync();
        await page.Locator("#planned a").First.ClickAsync();
        await Expect(page.Locator("#details")).ToContainTextAsync("stop for <b>loading</b>, reverses");
        string stands = Directory.GetFiles(folder.Root, "stands.csv", SearchOption.AllDirectories).Single();
        Assert.Equal("Ore,D,07:50:00,08:20:00,1800,stop|reversal,<b>loading</b>", File.ReadAllLines(stands)[1]);
    }

    [Fact]
    public async Task Fixed_and_planned_trains_and_single_and_double_track_look_different()
    {
        await Open(Junction.WriteTo(folder));

        // The fixed train runs in the left half and the planned one in the right; the single track is the upper half.
        Assert.Equal(0, await Pixels("b > r + 100", 0, 0.5, 0, 1));
        Assert.True(await Pixels("b > r + 100", 0.5, 1, 0, 1) > 300);
        Assert.True(await Pixels("r > b + 20", 0.3, 1, 0.1, 0.45) > 50_000);
        Assert.Equal(0, await Pixels("r > b + 20", 0.3, 1, 0.55, 0.95));
    }

    [Fact]
    public async Task Zooming_and_panning_change_what_is_shown()
    {
        await Open(Junction.WriteTo(folder));
        ILocator showing = page.Locator("#showing");
        await Expect(showing).ToHaveTextAsync("05:55–11:05, 2 trains");

        await PointAt(0.95, 0.5);
        await page.Mouse.WheelAsync(0, -700);
        await Expect(showing).ToContainTextAsync("1 train");
        string zoomed = await showing.InnerTextAsync();
        await PointAt(0.2, 0.5);
        await page.Mouse.DownAsync();
        await PointAt(0.9, 0.5);
        await page.Mouse.UpAsync();
        await Expect(showing).ToContainTextAsync("0 trains");
        Assert.True(string.CompareOrdinal(await showing.InnerTextAsync(), zoomed) < 0);

        await page.Locator("#diagram").PressAsync("0");
        await Expect(showing).ToHaveTextAsync("05:55–11:05, 2 trains");
        await page.GetByLabel("Zoom in").ClickAsync();
        await Expect(showing).ToContainTextAsync("06:53–10:07");
    }

    [Fact]
    public async Task A_drag_that_begins_as_the_wheel_stops_does_not_jump()
    {
        await Open(Junction.WriteTo(folder));
        var box = (await page.Locator("#diagram").BoundingBoxAsync())!;
        await page.Clock.InstallAsync();
        await page.Clock.PauseAtAsync(DateTime.UtcNow.AddHours(1));

        await PointAt(0.95, 0.5);
        await page.Mouse.WheelAsync(0, -700);
        await page.Mouse.MoveAsync(box.X + 300, box.Y + 100);
        await page.Mouse.DownAsync();

        // A turn of the wheel ends after a pause. The page's clock is the test's, so the pause ends during the drag.
        await page.Clock.RunForAsync(1000);
        await Expect(page.Locator("#showing")).ToContainTextAsync("1 train");
        string zoomed = await page.Locator("#showing").InnerTextAsync();
        await page.Mouse.MoveAsync(box.X + 300, box.Y + 110);
        await page.Mouse.UpAsync();
        await page.Clock.RunForAsync(1000);
        await Drawn();

        Assert.Equal(zoomed, await page.Locator("#showing").InnerTextAsync());
    }

    [Fact]
    public async Task Search_finds_a_train_and_hovering_tells_of_it()
    {
        await Open(Junction.WriteTo(folder));

        await page.Locator("#search").FillAsync("expr");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#details")).ToContainTextAsync("Cedar 06:00 → Ash 07:00");
        await Expect(page.Locator("#showing")).ToHaveTextAsync("05:36–07:24, 1 train");
        var box = (await page.Locator("#diagram").BoundingBoxAsync())!;
        await page.Mouse.MoveAsync(box.X + ((170 + box.Width - 10) / 2), box.Y + ((26 + box.Height - 4) / 2));

        await Expect(page.Locator("#tooltip")).ToContainTextAsync("Express · fixed passenger");
        await Expect(page.Locator("#tooltip")).ToContainTextAsync("60 km/h");
    }

    [Fact]
    public async Task Any_line_can_be_picked_by_typing_or_on_the_map()
    {
        await Open(Junction.WriteTo(folder));

        await page.Locator("#to").FillAsync("nowhere");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#line-problem")).ToContainTextAsync("No station is called “nowhere”");
        await page.Locator("#to").FillAsync("d");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#line option:checked")).ToHaveTextAsync("Ash – Dale");

        await page.Locator("#map .station").Nth(3).ClickAsync();
        await page.Locator("#map .station").Nth(2).ClickAsync();
        await Expect(page.Locator("#line option:checked")).ToHaveTextAsync("Dale – Cedar");
    }

    [Fact]
    public async Task A_rejection_links_to_its_place()
    {
        await Open(Junction.WriteTo(folder));

        await page.Locator("#rejections").GetByRole(AriaRole.Link, new() { Name = "Birch – Dale" }).ClickAsync();

        await Expect(page.Locator("#line option:checked")).ToHaveTextAsync("Birch – Dale");
        await Expect(page.Locator("#showing")).ToContainTextAsync("13:49–14:32");
        await Expect(page.Locator("#details")).ToContainTextAsync("In its way: Local on B–D");
        await Expect(page.Locator("#diagram")).ToBeInViewportAsync();
        Assert.True(await Pixels("r > 190 && g < 120 && b < 40", 0.2, 1, 0, 1) > 300, "The wanted path is not drawn.");

        await page.ReloadAsync();
        await Expect(page.Locator("#details h2")).ToHaveTextAsync("Late");
    }

    [Fact]
    public async Task Unchosen_paths_can_be_drawn_and_link_to_what_displaced_them()
    {
        await Open(
            (
                Junction with
                {
                    Requests = "",
                    Catalogue = "Heavy,A,,9:00,,5 / Heavy,B,9:30,9:30 / Heavy,C,10:00, / Light,B,,9:10 / Light,A,9:40,",
                }
            ).WriteTo(folder)
        );
        await Expect(page.Locator(".figure").First).ToContainTextAsync("1 of 2 catalogue paths");
        await Expect(page.Locator("#planned")).ToContainTextAsync("Heavy");

        await page.GetByLabel("unchosen").CheckAsync();
        await Expect(page.Locator("#showing")).ToContainTextAsync("3 trains");
        await page.Locator("#unchosen").GetByRole(AriaRole.Link, new() { Name = "Light" }).ClickAsync();

        await Expect(page.Locator("#details")).ToContainTextAsync("In its way: Heavy on A–B");
    }

    [Fact]
    public async Task Users_text_stays_text()
    {
        const string Markup = "</script><img src=x onerror=alert(1)><!-- $& #%";
        await Open(
            (Junction with { Stations = $"A,,,{Markup} / B / C / D", Requests = $"{Markup},B,D,14:05,14:25" }).WriteTo(
                folder
            )
        );

        await page.Locator("#rejections a").First.ClickAsync();

        await Expect(page.Locator("#details h2")).ToHaveTextAsync(Markup);
        await Expect(page.Locator("img")).ToHaveCountAsync(0);
    }

    [Theory]
    [InlineData("A / B / C", "A,B,10")]
    [InlineData("A", "")]
    [InlineData("", "")]
    public async Task A_scenario_with_no_trains_has_a_report(string stations, string sections)
    {
        await Open(new Tables { Stations = stations, Sections = sections }.WriteTo(folder));

        await Expect(page.Locator("#showing")).ToContainTextAsync("0 trains");
        await Expect(page.Locator("#rejections")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task With_3000_trains_no_frame_draws_more_than_a_small_share()
    {
        await Open(
            new Tables
            {
                Stations = string.Join(" / ", Enumerable.Range(0, 30).Select(i => $"S{i}")),
                Sections = string.Join(" / ", Enumerable.Range(0, 29).Select(i => $"S{i},S{i + 1},5,2")),
                Timetable = string.Join(
                    " / ",
                    from train in Enumerable.Range(0, 3000)
                    from stop in Enumerable.Range(0, 30)
                    select $"T{train},S{(train % 2 == 0 ? stop : 29 - stop)},{new Time((train * 150) + (stop * 200))},"
                ),
            }.WriteTo(folder)
        );
        await Expect(page.Locator("#showing")).ToContainTextAsync("3,000 trains");

        int[] cornersByFrame = await page.EvaluateAsync<int[]>(
            """
            async () => {
              const frames = [0];
              const lineTo = CanvasRenderingContext2D.prototype.lineTo;
              CanvasRenderingContext2D.prototype.lineTo = function (x, y) { frames[frames.length - 1]++; lineTo.call(this, x, y); };
              document.getElementById("zoom-all").click();
              while (document.getElementById("diagram").ariaBusy === "true") { await new Promise(requestAnimationFrame); frames.push(0); }
              return frames;
            }
            """
        );

        Assert.Equal(90_000, cornersByFrame.Sum());
        Assert.InRange(cornersByFrame.Max(), 1, 9000);
    }

    [Fact]
    public async Task Every_rejection_of_the_example_can_be_shown()
    {
        await Open(Surroundings.Example);
        IReadOnlyList<ILocator> links = await page.Locator("#rejections td:first-child a").AllAsync();

        Assert.True(links.Count > 10);
        foreach (ILocator link in links)
        {
            await link.DispatchEventAsync("click");
            await Expect(page.Locator("#details h2")).ToHaveTextAsync(await link.InnerTextAsync());
        }
    }

    [Fact]
    public async Task Rosters_are_charted_and_counted_by_day_and_an_unhauled_train_says_why()
    {
        Tables tables = Junction with
        {
            Requests = "Ore,A,C,10:00,11:00 / Night,A,B,33:00,33:30,,,,,y / Odd,B,D,20:00,21:00,,,,,z",
            Locomotives = "<b>L1</b>,A / L2,A,0,y",
            Settings = "start_s,0 / stop_s,0 / turnaround_min,1400",
        };
        await Open(tables.WriteTo(folder));

        await Expect(page.Locator("#figures")).ToContainTextAsync("Trains hauled2 of 3optimal");
        await Expect(page.Locator("#days tbody tr")).ToHaveTextAsync(["1111", "21101"]);
        await Expect(page.Locator("#unhauled")).ToContainTextAsync("of class z, and the fleet has none");
        await page.Locator("#rosters canvas")
            .HoverAsync(
                new()
                {
                    Position = new() { X = 195, Y = 36 },
                }
            );
        await Expect(page.Locator("#rosters .tooltip"))
            .ToContainTextAsync("<b>L1</b> hauls OreAsh 10:00 → Cedar 11:00");

        await page.Locator("#rosters canvas")
            .ClickAsync(
                new()
                {
                    Position = new() { X = 195, Y = 36 },
                }
            );
        await Expect(page.Locator("#details")).ToContainTextAsync("Locomotives: <b>L1</b> A–C.");
        await page.GetByLabel("Find a locomotive or train").FillAsync("night");
        await Expect(page.Locator("#rosters")).ToContainTextAsync("1–1 of 1 locomotive");
    }

    [Fact]
    public async Task Groups_are_charted_with_their_connections_and_their_costs_compared()
    {
        string scenario = (
            Junction with
            {
                Requests = "In,A,B,8:00,9:00 / On,B,D,9:00,12:00",
                Groups = "<i>G</i>,7,A,D,In|On / Lost,1,D,A",
            }
        ).WriteTo(folder);
        await Open(scenario);

        await Expect(page.Locator("#figures")).ToContainTextAsync("Wagon-hours at exchanges10.5optimal");
        await Expect(page.Locator("#tightest tbody tr")).ToContainTextAsync("0 min7<i>G</i>");
        await Expect(page.Locator("#undelivered")).ToContainTextAsync("Lost1Dale → Ashroute");
        await page.Locator("#journeys canvas")
            .HoverAsync(
                new()
                {
                    Position = new() { X = 700, Y = 36 },
                }
            );
        await Expect(page.Locator("#journeys .tooltip")).ToContainTextAsync("<i>G</i>, 7 wagons, at Birch");

        Assert.Equal(
            0,
            Command.Run("wagons", "compare", scenario, "--iterations", "20", "--out", folder["plan/report.html"]).Exit
        );
        await page.ReloadAsync();
        await Expect(page.Locator("#chart polyline")).ToHaveCountAsync(3);
        await Expect(page.Locator("#options tbody tr")).ToHaveCountAsync(4);
    }

    private async Task Open(string scenario)
    {
        Assert.Equal(0, Command.Run("plan", scenario, "--out", folder["plan"], "--iterations", "200").Exit);
        page = await browser.Open(folder["plan/report.html"], problems);
        await Drawn();
    }

    private Task Drawn() =>
        Expect(page.Locator("#diagram")).ToHaveAttributeAsync("aria-busy", "false", new() { Timeout = 60_000 });

    private async Task PointAt(double across, double down)
    {
        var box = (await page.Locator("#diagram").BoundingBoxAsync())!;
        await page.Mouse.MoveAsync(
            (float)(box.X + (across * box.Width)),
            (float)(box.Y + (down * box.Height)),
            new() { Steps = 3 }
        );
    }

    /// <summary>
    /// How many solid pixels in a part of the diagram, given in shares of its size, pass a test of r, g and b.
    /// </summary>
    private async Task<int> Pixels(string test, double left, double right, double top, double bottom)
    {
        await Drawn();
        return await page.Locator("#diagram")
            .EvaluateAsync<int>(
                $$"""
                (canvas, [left, right, top, bottom]) => {
                  const { width, height } = canvas;
                  const { data } = canvas.getContext("2d").getImageData(left * width, top * height, (right - left) * width, (bottom - top) * height);
                  let count = 0;
                  for (let i = 0; i < data.length; i += 4) { const [r, g, b, a] = data.subarray(i, i + 4); if (a > 200 && {{test}}) count++; }
                  return count;
                }
                """,
                new[] { left, right, top, bottom }
            );
    }
}
