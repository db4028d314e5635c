using Highball.Formats;

namespace Highball.Tests.Formats;

/// <summary>The reference cases of tables, headers and rows. Most are one scenario, written in another way.</summary>
public sealed class ReadingCasesTests
{
    [Theory]
    [InlineData("ignored-column/max-speed")]
    [InlineData("ignored-column/hdr-line_speed_kmh")]
    [InlineData("ignored-column/train-length")]
    [InlineData("ignored-timetable/Passenger-timetable.xlsx")]
    [InlineData("ignored-timetable/Timetable-2026.xlsx")]
    [InlineData("ignored-timetable/download")]
    [InlineData("names-for-ids/names-for-ids")]
    [InlineData("sheet-habits/dash-blank")]
    [InlineData("sheet-habits/xl-footnote/s.xlsx")]
    [InlineData("sheet-habits/xl-one-per-table")]
    [InlineData("sheet-habits/xl-total-row/s.xlsx")]
    [InlineData("sheet-habits/xl-train-first-row-only/s.xlsx")]
    [InlineData("sheet-habits/xl-units-row/s.xlsx")]
    public void A_case_reads_as_the_plain_scenario(string name)
    {
        Scenario scenario = Read(name);

        Assert.Equal(6, scenario.Network.Stations.Count);
        Assert.Equal([100, 100, 120, 80, 60], scenario.Network.Sections.Select(section => section.SpeedKmh));
        Assert.Equal(
            ["P1:4", "P2:4", "P3:4"],
            scenario.FixedTrains.Select(train => $"{train.Id}:{train.Visits.Count}")
        );
        Assert.Equal(
            ["MINE 700", "PORT 700", "PORT 550", "TOWN 550"],
            scenario.Requests.Select(request => $"{request.Origin.Id} {request.LengthM}")
        );
    }

    [Theory]
    [InlineData("nfd/nfd-one-file")]
    [InlineData("nfd/nfd-train-half")]
    public void Decomposed_ids_are_the_same_ids(string name) =>
        Assert.Equal([4, 4, 4], Read(name).FixedTrains.Select(train => train.Visits.Count));

    [Fact]
    public void A_request_runs_overnight() =>
        Assert.Equal("26:00:00", Read("sheet-habits/request-overnight").Requests[0].Due.ToString());

    [Fact]
    public void A_skipped_station_is_filled_in()
    {
        Scenario scenario = Read("skipped-station");

        Assert.Equal("A 08:00:00, B 08:30:00, C 09:00:00", scenario.FixedTrains[0].Times());
        Assert.Equal("passed-stations", Assert.Single(scenario.Warnings).Code);
    }

    [Fact]
    public void A_train_in_two_letter_cases_is_warned_of() =>
        Assert.Contains("similar-ids", Sheets.Codes(Read("train-case/s")));

    [Fact]
    public void A_fixed_trains_limit_on_wagons_is_read() =>
        Assert.Equal(30, Read("fixed-train-400-wagons").FixedTrains[0].MaxWagons);

    private static Scenario Read(string name) => ScenarioFiles.Read(Surroundings.SharedData("cases", "reading", name));
}
