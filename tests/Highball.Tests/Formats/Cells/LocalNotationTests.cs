using Highball.Editing;
using Highball.Formats;

namespace Highball.Tests.Formats;

/// <summary>Each scenario must read the same after it is edited and saved as in the workbench.</summary>
public sealed class LocalNotationTests : IDisposable
{
    private const string RequestHeader = "id;origin;destination;ready;due;length_m";

    private readonly TempFolder folder = new();

    public LocalNotationTests()
    {
        Write("stations", "id;depot", "A / B");
        Write("sections", "from;to;length_km", "A;B;20");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true, "tak PRAWDA так ІСТИНА Ja oui Sí sim ano igen kyllä TOSI evet ΝΑΙ ΑΛΗΘΕΣ da taip jā WAAR VERO")]
    [InlineData(false, "nie FAŁSZ ні ЛОЖЬ nej não ne nem ei EPÄTOSI hayır HAYIR ΟΧΙ nu nē ONWAAR FALSO NEPRAVDA")]
    public void Yes_and_no_are_read_in_the_languages_of_Europe(bool answer, string words)
    {
        IEnumerable<string> rows = words.Split(' ').Select((word, index) => $"S{index};{word}");
        Write("stations", "id;depot", $"A / B / {string.Join(" / ", rows)}");

        Assert.All(ReadEveryWay(), scenario =>
            Assert.All(scenario.Network.Stations.Skip(2), station => Assert.Equal(answer, station.IsDepot))
        );
    }

    [Theory]
    [InlineData(
        "08:30:00",
        "8.30|8h30|8 h 30|8H30|8u30|8.30 Uhr|8 Uhr 30|klo 8.30|kl. 08.30|8:30 h|8.30.00|8 ч 30 мин"
    )]
    [InlineData("08:00:00", "8h|8 h|8 Uhr|8.00|8 AM|ore 8|godz. 8")]
    [InlineData("32:30:00", "32.30|8:30+1|8:30 (+1)|3.3.26 8.30|03/03/2026 8h30|3-3-2026 08:30|2026. 03. 03. 8:30")]
    [InlineData("32:30:00", "Di, 3. März 2026 8:30|3 mars 2026 à 8h30|3 de marzo de 2026, 8:30|3 marca 2026 r. 8:30")]
    [InlineData("32:30:00", "3 марта 2026 г. 8:30|2026. március 3. 8:30|3. maaliskuuta 2026 klo 8.30|3-Mar-26 8:30")]
    public void A_time_is_read_as_the_languages_of_Europe_write_it(string expected, string forms)
    {
        Write("settings", "key;value", "start_date;2026-03-02");
        WriteRequests(forms.Split('|'));

        Assert.All(ReadEveryWay(), scenario =>
            Assert.All(scenario.Requests, request => Assert.Equal(expected, request.Ready.ToString()))
        );
    }

    [Theory]
    [InlineData("2 listopada 2026", "2026-11-02")]
    [InlineData("2. listopada 2026.", "2026-10-02")]
    [InlineData("2. listopadu 2026", "2026-11-02")]
    [InlineData("2 lip 2026", "2026-07-02")]
    [InlineData("2026. gada 2. dec.", "2026-12-02")]
    [InlineData("2. lis 2026", null)]
    [InlineData("2-lip-26", null)]
    public void A_name_that_languages_give_to_different_months_is_read_only_where_its_language_shows(
        string written,
        string? date
    )
    {
        Write("settings", "key;value", $"start_date;{written}");

        if (date is null)
        {
            AssertRefusedEveryWay("bad-date");
        }
        else
        {
            Assert.All(ReadEveryWay(), scenario => Assert.Equal(date, $"{scenario.Settings.StartDate:O}"));
        }
    }

    [Theory]
    [InlineData("8.5")]
    [InlineData("8,30")]
    [InlineData("8,5 h")]
    [InlineData("830")]
    [InlineData("0830h")]
    [InlineData("0.25")]
    [InlineData("8.30|9.75")]
    public void A_number_that_could_count_hours_or_days_is_no_time(string forms)
    {
        WriteRequests(forms.Split('|'));

        AssertRefusedEveryWay("bad-time");
    }

    [Theory]
    [InlineData("20", "8.25|9.50", true)]
    [InlineData("20", "8.25|9.10", false)]
    [InlineData("20,5", "8.25|9.50", false)]
    public void Minutes_that_look_like_quarters_are_warned_of_unless_the_scenario_shows_more(
        string km,
        string forms,
        bool warns
    )
    {
        Write("sections", "from;to;length_km", $"A;B;{km}");
        WriteRequests(forms.Split('|'));

        Assert.All(ReadEveryWay(), scenario => Assert.Equal("08:25:00", scenario.Requests[0].Ready.ToString()));
        Assert.Equal(warns, ReadFiles().Warnings.Any(warning => warning.Code == "ambiguous-time"));
        Assert.Equal(warns, ReadBook().ToScenario().Warnings.Any(warning => warning.Code == "ambiguous-time"));
    }

    [Theory]
    [InlineData("2026-03-02", "02/03/2026 7:00", "07:00:00")]
    [InlineData("2026-03-02", "03/02/2026 7:00", "07:00:00")]
    [InlineData("2026-03-02", "04/03/2026 7:00|02/03/2026 7:00", "55:00:00")]
    [InlineData("02/03/2026", "03/03/2026 7:00|02/03/2026 7:00", "31:00:00")]
    [InlineData("28/02/2026", "01/03/2026 7:00", "31:00:00")]
    [InlineData("02/28/2026", "03/01/2026 7:00", "31:00:00")]
    [InlineData("2026-03-02", "04/03/2026 7:00", null)]
    [InlineData("26-03-02", "7:00", null)]
    public void The_order_of_day_and_month_is_decided_from_the_whole_scenario(string start, string forms, string? ready)
    {
        Write("settings", "key;value", $"start_date;{start}");
        WriteRequests(forms.Split('|'));

        if (ready is null)
        {
            AssertRefusedEveryWay("bad-date");
        }
        else
        {
            Assert.All(ReadEveryWay(), scenario => Assert.Equal(ready, scenario.Requests[0].Ready.ToString()));
        }
    }

    [Theory]
    [InlineData("20,5", "1.050", 1050.0)]
    [InlineData("20.5", "1.050", 1.05)]
    [InlineData("20,5", "1 050", 1050.0)]
    [InlineData("20", "1.050", null)]
    [InlineData("20.5", "1,050", null)]
    public void A_thousands_mark_is_decided_from_the_whole_scenario(string km, string length, double? metres)
    {
        Write("sections", "from;to;length_km", $"A;B;{km}");
        Write("requests", RequestHeader, $"F;A;B;7:00;9:00;{length}");

        if (metres is null)
        {
            AssertRefusedEveryWay("ambiguous-number");
        }
        else
        {
            Assert.All(ReadEveryWay(), scenario => Assert.Equal((decimal)metres, scenario.Requests[0].LengthM));
        }
    }

    [Fact]
    public void Three_decimals_that_nothing_confirms_are_read_with_a_warning()
    {
        Write("sections", "from;to;length_km", "A;B;1.250");

        Assert.All(ReadEveryWay(), scenario => Assert.Equal(1.25m, scenario.Network.Sections[0].LengthKm));
        Assert.Contains(ReadFiles().Warnings, warning => warning is { Code: "ambiguous-number", Value: "1.250" });
    }

    private void Write(string table, string header, string rows) =>
        folder.Write($"scenario/{table}.csv", Tables.Csv(header, rows));

    private void WriteRequests(string[] readyTimes) =>
        Write("requests", RequestHeader, string.Join(" / ", readyTimes.Select((time, i) => $"F{i};A;B;{time};999:00")));

    private Scenario ReadFiles() => ScenarioFiles.Read(folder["scenario"]);

    private ScenarioBook ReadBook() => ScenarioBook.Embedded(FileTree.OnDisk(folder["scenario"]));

    private Scenario[] ReadEveryWay()
    {
        Scenario fromFiles = ReadFiles();

        // The workbench writes decimal points, which must not change the meaning of the user's own cells.
        ScenarioBook book = ReadBook();
        book = book.With(
            book["stations"]!.Change(0, new Dictionary<string, string> { ["lat"] = "50.5", ["lon"] = "8.5" })
        );
        return
        [
            fromFiles,
            book.ToScenario(),
            ScenarioFiles.Read(book.Save(folder["saved.xlsx"])),
            ScenarioFiles.Read(book.Save(folder["saved.zip"])),
        ];
    }

    private void AssertRefusedEveryWay(string code)
    {
        Func<Scenario>[] ways =
        [
            ReadFiles,
            ReadBook().ToScenario,
            () => ScenarioFiles.Read(ReadBook().Save(folder["saved.xlsx"])),
        ];
        Assert.All(ways, read => Assert.Equal(code, Assert.Throws<InputException>(read).Faults[0].Code));
    }
}
