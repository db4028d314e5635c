using Highball.Checking;
using Highball.Formats;
using Highball.Planning;

namespace Highball.Tests.Support;

/// <summary>
/// A scenario written in a test, with " / " between rows. By default it is a single track A–B–C, ten minutes a section,
/// with no time for starting or stopping.
/// </summary>
internal sealed record Tables
{
    public const string TrainHeader = "train,station,arrival,departure,track,kind,classes,locomotives";
    public const string RequestHeader =
        "id,origin,destination,ready,due,weight,via,length_m,speed_kmh,classes,locomotives,max_wagons,service";

    public string Stations { get; init; } = "A / B / C";

    public string Sections { get; init; } = "A,B,10,1,60 / B,C,10,1,60";

    public string Timetable { get; init; } = "";

    public string Requests { get; init; } = "";

    public string Catalogue { get; init; } = "";

    /// <summary>Null for no table, so that the fleet is sized.</summary>
    public string? Locomotives { get; init; }

    public string? Groups { get; init; }

    public string? Services { get; init; }

    public string? Closures { get; init; }

    public string? Hauls { get; init; }

    public string Settings { get; init; } = "start_s,0 / stop_s,0";

    public static string Csv(string header, string rows) =>
        $"{header}\n{rows.Replace(" / ", "\n", StringComparison.Ordinal)}\n";

    /// <summary>Writes the tables to a folder of this name, and returns its full path.</summary>
    public string WriteTo(TempFolder folder, string name = "scenario")
    {
        Write("stations", "id,tracks,loop_length_m,name,depot,loco_change", Stations);
        Write("sections", "from,to,length_km,tracks,speed_kmh,headway_min", Sections);
        Write("timetable", TrainHeader, Timetable);
        Write("requests", RequestHeader, Requests);
        Write("catalogue", "path,station,arrival,departure,track,weight,option_of", Catalogue);
        Write("settings", "key,value", Settings);
        Write("locomotives", "id,station,since_maintenance_h,class,haul,available", Locomotives);
        Write("closures", "from,to,start,end,track,name", Closures);
        Write("hauls", "haul,from,to", Hauls);
        Write("groups", "id,wagons,origin,destination,trains,exchanges,ready,due", Groups);
        Write("services", "id,min_interval_min,max_interval_min", Services);
        return folder[name];

        void Write(string table, string header, string? rows)
        {
            if (rows is not null)
            {
                folder.Write($"{name}/{table}.csv", Csv(header, rows));
            }
        }
    }

    public Scenario Read()
    {
        using TempFolder folder = new();
        return ScenarioFiles.Read(WriteTo(folder));
    }

    public PlanResult Plan(PathMethod method = PathMethod.Search) => Read().Plan(300, method: method);

    /// <summary>Checks a plan, given as the rows of its tables, against this scenario.</summary>
    public IReadOnlyList<Violation> Check(
        string plannedRows,
        string rejected = "",
        string? rosters = null,
        string unhauled = ""
    )
    {
        using TempFolder folder = new();
        Scenario scenario = Read();
        folder.Write("timetable.csv", Csv(TrainHeader, plannedRows));
        folder.Write("rejected.csv", Csv("request", rejected));
        if (rosters is not null)
        {
            folder.Write("rosters.csv", Csv("locomotive,activity,train,from,start,to,end", rosters));
            folder.Write("unhauled.csv", Csv("train", unhauled));
        }

        return Checker.Check(scenario, PlanFiles.Read(folder.Root, scenario));
    }
}
