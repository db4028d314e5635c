using Highball.Formats;
using Highball.Optimization;
using Highball.Planning;
using Highball.Stations;

namespace Highball.Tests.Support;

/// <summary>
/// A layout written in a test, with " / " between rows. By default it is a passing station: from W over w to the tracks
/// 1 and 2, and over e to E. Everything allows 36 km/h, which is 10 m/s.
/// </summary>
internal sealed record Tracks
{
    public const string MovementHeader =
        "train,from,to,time,length_m,pinned,max_delay_min,via,route,use,weight,reverses";

    public string Nodes { get; init; } = "W,exit / E,exit / a / b";

    public string Rows { get; init; } = "w,W,a,300,,36 / 1,a,b,400,platform,36 / 2,a,b,300,platform,36 / e,b,E,300,,36";

    public string Settings { get; init; } = "";

    /// <summary>A layout's routes, each as its two terminals, sorted.</summary>
    public static string[] Listed(Layout layout, bool bySignals = false)
    {
        LayoutGraph graph = bySignals ? LayoutGraph.BetweenSignals(layout) : LayoutGraph.BetweenTracks(layout);
        return [.. new RouteSet(graph, Deadline.Never).Routes().Select(Describe).Order(StringComparer.Ordinal)];

        string Describe(ArraySegment<int> route) =>
            $"{graph.Terminals[graph.Vertices[route[0]].Starts]}>{graph.Terminals[graph.Vertices[route[^1]].Ends]}";
    }

    public string WriteTo(TempFolder folder, string name = "layout")
    {
        folder.Write($"{name}/nodes.csv", Tables.Csv("id,kind,side_a,side_b,coupled,diverging_kmh,line", Nodes));
        folder.Write($"{name}/tracks.csv", Tables.Csv("id,from,to,length_m,kind,speed_kmh,direction,use", Rows));
        return folder[name];
    }

    public Layout Read()
    {
        using TempFolder folder = new();
        return LayoutFiles.Read(WriteTo(folder));
    }

    public StationWork Work(string movements)
    {
        using TempFolder folder = new();
        FaultLog faults = new();
        Layout layout = Read();
        string settingsFile = folder.Write("s.csv", Tables.Csv("key,value", Settings));
        string movementsFile = folder.Write("m.csv", Tables.Csv(MovementHeader, movements));
        Settings settings = SettingsTable.Read(TableSource.ReadOne(settingsFile, TableSchema.Settings, faults));
        MovementsTable table = new(layout, settings);
        Call[] calls = table.Read(TableSource.ReadOne(movementsFile, TableSchema.Movements, faults));
        faults.ThrowIfErrors();
        return new StationWork("", layout, calls, settings.Stations);
    }

    public StationsResult Assign(string movements, StationMethod method = StationMethod.Search) =>
        StationsStage.Plan([Work(movements)], method, new SearchBudget(Deadline.Never, 2000, 1, 1));
}
