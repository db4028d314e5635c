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
    public const string TrainHeader = "train,station,arrival,departure,track,kind";
    public const string RequestHeader = "id,origin,destination,ready,due,weight,via,length_m,speed_kmh";

    public string Stations { get; init; } = "A / B / C";

    public string Sections { get; init; } = "A,B,10,1,60 / B,C,10,1,60";

    public string Timetable { get; init; } = "";

    public string Requests { get; init; } = "";

    public string Catalogue { get; init; } = "";

    public string Settings { get; init; } = "start_s,0 / stop_s,0";

    public static string Csv(string header, string rows) =>
        $"{header}\n{rows.Replace(" / ", "\n", StringComparison.Ordinal)}\n";

    public string WriteTo(TempFolder folder, string name = "scenario")
    {
        folder.Write($"{name}/stations.csv", Csv("id,tracks,loop_length_m,name", Stations));
        folder.Write($"{name}/sections.csv", Csv("from,to,length_km,tracks,speed_kmh,headway_min", Sections));
        folder.Write($"{name}/timetable.csv", Csv(TrainHeader, Timetable));
        folder.Write($"{name}/requests.csv", Csv(RequestHeader, Requests));
        folder.Write($"{name}/catalogue.csv", Csv("path,station,arrival,departure,track,weight,option_of", Catalogue));
        folder.Write($"{name}/settings.csv", Csv("key,value", Settings));
        return folder[name];
    }

    public Scenario Read()
    {
        using TempFolder folder = new();
        return ScenarioFiles.Read(WriteTo(folder));
    }

    public PlanResult Plan(PathMethod method = PathMethod.Search) => Read().Plan(300, method: method);

    public IReadOnlyList<Violation> Check(string plannedRows, string rejected = "")
    {
        using TempFolder folder = new();
        Scenario scenario = Read();
        folder.Write("timetable.csv", Csv(TrainHeader, plannedRows));
        folder.Write("rejected.csv", Csv("request", rejected));
        return Checker.Check(scenario, PlanFiles.Read(folder.Root, scenario));
    }
}
