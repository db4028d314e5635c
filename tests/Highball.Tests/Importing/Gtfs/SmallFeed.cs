using Highball.Formats;

namespace Highball.Tests.Importing;

/// <summary>A feed of three stations in a row, whose tables a test may replace.</summary>
internal sealed class SmallFeed
{
    public const string StoppingTrain = "S,A,8:00:00 / S,B,8:10:00 / S,C,8:20:00";
    public const string CalendarHeader =
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date";

    private readonly TempFolder folder;

    public SmallFeed(TempFolder folder)
    {
        this.folder = folder;
        WriteTable("agency", "agency_timezone", "Europe/Berlin");
        WriteTable("routes", "route_id,route_type", "rail,2 / regional,106 / bus,3 / tram,900 / replacement,110");
        WriteTable(
            "stops",
            "stop_id,stop_name,stop_lat,stop_lon,parent_station",
            "A,Aby,50,8 / B,Bro,50.1,8 / B1,Bro 1,50.1,8,B / C,Cam,50.3,8 / D,Dal,50.2,8.2 / E,Eke,50.4,8"
        );
        WriteTable(
            "calendar",
            CalendarHeader,
            "all,1,1,1,1,1,1,1,20260101,20261231 / mon,1,0,0,0,0,0,0,20260101,20261231"
        );
    }

    public void WriteTable(string table, string header, string rows) =>
        folder.Write($"feed/{table}.txt", Tables.Csv(header, rows));

    public void WriteTrips(string trips, string calls)
    {
        WriteTable("trips", "trip_id,route_id,service_id", trips);
        WriteTable(
            "stop_times",
            "trip_id,stop_id,arrival_time,stop_sequence",
            string.Join(" / ", calls.Split(" / ").Select((call, i) => $"{call},{i}"))
        );
    }

    /// <summary>Writes a train for each trip that the calls name, which runs on Mondays.</summary>
    public void WriteMondayTrains(string calls)
    {
        IEnumerable<string> ids = calls.Split(" / ").Select(call => call.Split(',')[0]).Distinct();
        WriteTrips(string.Join(" / ", ids.Select(id => $"{id},rail,mon")), calls);
    }

    public Command Run(string date = "2026-03-02", string feed = "feed", params string[] more) =>
        Command.Run(["import", "gtfs", folder[feed], "--date", date, "--out", folder["out"], "--json", .. more]);

    public (Scenario Scenario, Command Command) Import(
        string date = "2026-03-02",
        string feed = "feed",
        params string[] more
    )
    {
        Command command = Run(date, feed, more);
        Assert.Equal((0, ""), (command.Exit, command.Error));
        return (ScenarioFiles.Read(folder["out"]), command);
    }
}
