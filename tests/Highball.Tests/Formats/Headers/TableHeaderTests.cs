namespace Highball.Tests.Formats;

public sealed class TableHeaderTests : IDisposable
{
    private readonly Sheets sheets = new();

    public void Dispose() => sheets.Dispose();

    [Theory]
    [InlineData("From,To,Distance (km),Max speed (km/h),No. of tracks / A,B,10,80,2", 10, 80)]
    [InlineData("Von;Nach;Länge [m];Vmax;Gleise / A;B;10000;80;2", 10, 80)]
    [InlineData("Откуда,Куда,\"Длина, км\",\"Скорость, км/ч\",Число путей / A,B,10,80,2", 10, 80)]
    [InlineData("from,to,miles,speed_mph,tracks / A,B,10,50,2", 16.09344, 80.4672)]
    [InlineData("from,to,Length,Line speed,Tracks / ,,miles,mph, / A,B,10,50,2", 16.09344, 80.4672)]
    [InlineData("from,to,length_km,speed_kmh,tracks / ,,km,km/h, / A,B,10,80,2", 10, 80)]
    public void A_column_is_known_by_its_synonyms_and_units(string rows, decimal km, decimal kmh)
    {
        File.Delete(Path.Combine(sheets.Path, "timetable.csv"));

        Section section = Assert.Single(sheets.With("sections.csv", rows).Read().Network.Sections);

        Assert.Equal((km, kmh, 2), (section.LengthKm, section.SpeedKmh, section.Tracks));
    }

    [Fact]
    public void Any_whole_seconds_survive_their_way_through_minutes()
    {
        foreach (int seconds in (int[])[10, 20, 40, 70, 100, 110, 250])
        {
            sheets.With("settings.csv", $"Parameter,Value / Headway (s),{seconds} / max_exchange_s,{seconds + 9000}");

            Settings settings = sheets.Read().Settings;

            Assert.Equal((seconds, seconds + 9000), (settings.HeadwaySeconds, settings.MostExchangeSeconds));
        }
    }

    [Theory]
    [InlineData("from,to,length_km,Speed / A,B,10,fast / B,C,20,slow", "Speed")]
    [InlineData("from,to,length_km,speed (knots) / A,B,10,40 / B,C,20,40", "speed (knots)")]
    [InlineData("from,to,length_km,Distance / A,B,10,7 / B,C,20,7", "Distance")]
    public void A_column_that_only_resembles_one_is_named_as_ignored(string rows, string heading)
    {
        Scenario scenario = sheets.With("sections.csv", rows).Read();

        InputFault warning = Assert.Single(scenario.Warnings);
        Assert.Equal(("unknown-column", heading), (warning.Code, warning.Column));
        Assert.Equal(Sheets.MeaningWith(), Sheets.Meaning(scenario));
    }

    [Theory]
    [InlineData("Weight (t) / F,A,C,9:00,12:00,1200", 1, 1200)]
    [InlineData("Weight / ,,,,,kg / F,A,C,9:00,12:00,1200000", 1, 1200)]
    [InlineData("Weight / F,A,C,9:00,12:00,3", 3, 0)]
    public void A_weight_with_a_unit_is_the_trains_mass(string rows, decimal weight, decimal tonnes)
    {
        Request request = sheets.With("requests.csv", "id,origin,destination,ready,due," + rows).Read().Requests[0];

        Assert.Equal((weight, tonnes), (request.Weight, request.Tonnes ?? 0));
    }

    [Fact]
    public void A_fault_names_the_users_own_heading() =>
        Assert.Equal("Distance", sheets.With("sections.csv", "from,to,Distance / A,B,10 / B,C,far").Fault().Column);

    [Theory]
    [InlineData("Güterzug", "Freight")]
    [InlineData("IC", "Passenger")]
    public void A_category_is_the_kind_only_if_it_holds_kinds(string category, string kind)
    {
        sheets.With("timetable.csv", $"Zug,Category,Bahnhof,an,ab / P,{category},A,,8:00 / P,,B,8:10,");

        Assert.Equal(kind, sheets.Read().FixedTrains[0].Kind.ToString());
    }
}
