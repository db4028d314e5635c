namespace Highball.Tests.Formats;

public sealed class SheetHabitsTests : IDisposable
{
    private const string Times = "train,station,arrival,departure / ";
    private const string Requests = "id,origin,destination,ready,due";

    private readonly Sheets sheets = new();

    public void Dispose() => sheets.Dispose();

    [Theory]
    [InlineData("timetable", Times + "P,A,,8:00 / ,B,8:10,8:10 / ,C,8:30,", "filled-down")]
    [InlineData("timetable", Times + "P,,, / ,A,,8:00 / ,B,8:10,8:10 / ,C,8:30,", "filled-down")]
    [InlineData("timetable", Times + ",,hh:mm,hh:mm / P,A,,8:00 / P,B,8:10, / P,C,8:30,", "skipped-row")]
    [InlineData("timetable", Times + "P,A,-,8:00 / P,B,–,8:10 / " + Times + "P,C,8:30,—", null)]
    [InlineData("timetable", Times + "P,Aston,,8:00 / P,bridge end,8:10, / P,C,8:30,", null)]
    [InlineData("timetable", Times + "P,A,,8:00 / P,C,8:30,", "passed-stations")]
    [InlineData("timetable", Times + "P,A,,8:00 / P,B,|,| / P,C,8:30,", "passed-stations")]
    [InlineData("timetable", Sheets.Timetable + " / * Not on Sundays", "skipped-row")]
    [InlineData("sections", "from,to,length_km / A,B,10 / B,C,20 / Total,,30", "skipped-row")]
    [InlineData("sections", "from,to,length_km / Aston,Bridge End,10 / B,Cole,20", null)]
    [InlineData("stations", "id,name / A,Aston / B,Bridge End / C,Cole / Summe,3 / Source: our survey", "skipped-row")]
    [InlineData("requests", Requests + ",via,weight / F,A,C,9:00,12:00,-,n/a", null)]
    [InlineData("requests", Requests + " / ,-,,, / F,A,C,9:00,12:00 / =====", null)]
    [InlineData("sections", "from,to,length_km / A,B,10 km / Bridge\u00A0End,C\u200B,20km", null)]
    public void A_habit_changes_nothing(string table, string rows, string? warning)
    {
        Scenario scenario = sheets.With($"{table}.csv", rows).Read();

        Assert.Equal(Sheets.MeaningWith(), Sheets.Meaning(scenario));
        Assert.Equal(warning is null ? [] : [warning], Sheets.Codes(scenario));
    }

    [Theory]
    [InlineData("timetable", Times + "P,A,,8:00 / P,B,8:10, / ,C,8:30,", "missing-value")]
    [InlineData("timetable", Times + "P,A,,8:00 / P,B,8:10, / P,C,,", "missing-value")]
    [InlineData("requests", Requests + " / F,A,C,9:00,", "missing-value")]
    [InlineData("requests", Requests + " / F,A,C,9:00,8:00", "time-backwards")]
    [InlineData("sections", "from,to,length_km / A,B,10 miles / B,C,20", "bad-number")]
    public void A_slip_is_not_taken_for_a_habit(string table, string rows, string code) =>
        Assert.Equal(code, sheets.With($"{table}.csv", rows).Fault().Code);

    [Fact]
    public void A_whole_row_is_read_whatever_it_is_called()
    {
        sheets.With("stations.csv", "id / A / B / C / Total / Halt on the Hill");
        sheets.With("sections.csv", "from,to,length_km / A,B,10 / B,C,20 / Total,C,5");
        Scenario scenario = sheets.With("requests.csv", Requests + " / Total,A,Halt on the Hill,9:00,12:00").Read();

        Assert.Equal(
            (5, 3, 1),
            (scenario.Network.Stations.Count, scenario.Network.Sections.Count, scenario.Requests.Count)
        );
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("requests", Requests + " / F,A,C,23:00,", "2:00", "26:00")]
    [InlineData("closures", "from,to,start,end / A,B,22:00,", "4:30", "28:30")]
    [InlineData("closures", "from,to,start,end / A,B,9:00,", "0:00", "24:00")]
    [InlineData("groups", "id,wagons,origin,destination,ready,due / G,5,A,C,18:00,", "9:00", "33:00")]
    [InlineData("requests", Requests + ",preferred / F,A,C,23:00,26:00,", "0:30", "24:30")]
    public void A_window_may_run_over_midnight(string table, string rows, string written, string meant)
    {
        Scenario scenario = sheets.With($"{table}.csv", rows + written).Read();

        Assert.Equal(Sheets.MeaningWith((table, rows + meant)), Sheets.Meaning(scenario));
        Assert.Equal(["midnight-wrap"], Sheets.Codes(scenario));
    }

    [Fact]
    public void Passed_stations_are_not_guessed_between_two_ways()
    {
        sheets.With("stations.csv", "id / A / B / C / D").With("timetable.csv", Times + "P,A,,8:00 / P,C,8:30,");
        InputFault fault = sheets.With("sections.csv", "from,to,length_km / A,B,10 / B,C,20 / A,D,16 / D,C,16").Fault();

        Assert.Equal("no-section", fault.Code);
        Assert.Contains("through B or through D", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_that_two_stations_share_is_a_fault()
    {
        sheets.With("stations.csv", "id,name / A,Aston / B,Aston / C,A");

        InputFault fault = sheets.With("requests.csv", Requests + " / F,Aston,C,9:00,12:00").Fault();

        Assert.Equal(("unknown-station", "The stations A and B share this name."), (fault.Code, fault.Message));
    }

    [Theory]
    [InlineData("Z\u00FCg", "Zu\u0308g")]
    [InlineData("\u0419", "\u0418\u0306")]
    [InlineData("\u1EC7", "e\u0302\u0323")]
    public void Ids_are_compared_after_NFC(string composed, string decomposed)
    {
        sheets.With("timetable.csv", Times + $"{composed},A,,8:00 / {decomposed},B,8:10,");

        Assert.Equal(composed, Assert.Single(sheets.Read().FixedTrains).Id);
    }

    [Theory]
    [InlineData("timetable", Times + "P,A,,8:00 / P,B,8:10, / p,B,,8:10 / p,C,8:30,", "similar-ids")]
    [InlineData("requests", Requests + " / p,A,C,9:00,12:00", "similar-ids")]
    [InlineData("requests", Requests + ",length_m / F,A,C,9:00,12:00,1.05", "implausible")]
    [InlineData("sections", "from,to,length_km / A,B,650 / B,C,20", "implausible")]
    [InlineData("sections", "from,to,length_km,speed_kmh / A,B,10,800 / B,C,20,", "implausible")]
    [InlineData("stations", "id,lat,lon / A,50,10 / B,51,10 / C,,", "implausible")]
    [InlineData("settings", "key,value / headway_min,240", "implausible")]
    [InlineData("timetable", Times + "P1,A,,8:00 / P1,B,8:10, / P 1.,B,,8:10 / P 1.,C,8:30,", "similar-ids")]
    [InlineData(
        "running_times",
        "type,from,to,pass_pass_s,start_pass_s,pass_stop_s,start_stop_s / light_engine,A,B,8,9,9,10",
        "implausible"
    )]
    public void What_is_legal_but_unlikely_is_warned_of(string table, string rows, string code) =>
        Assert.Equal(code, Assert.Single(sheets.With($"{table}.csv", rows).Read().Warnings).Code);
}
