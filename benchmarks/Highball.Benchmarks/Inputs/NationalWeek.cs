using Highball.Editing;
using Highball.Formats;
using Highball.Model;
using Highball.Optimization;
using static Highball.Benchmarks.Durations;

namespace Highball.Benchmarks;

/// <summary>
/// A week on a grid of lines, with every table. At full size it has 2,000 stations, 20,000 fixed trains and 5,000
/// requests. Smaller sizes keep the lengths of the trains and the traffic on each line.
/// </summary>
internal sealed class NationalWeek
{
    public const int FixedTrainsAtFullSize = 20_000;

    private const int LocomotivesAtFullSize = 500;
    private const int CataloguePathsAtFullSize = 100;
    private const int WorkSitesAtFullSize = 40;
    private const int FixedServicesPerFreightService = 20;
    private const int LinesPerLayout = 15;

    private readonly Rng rng = new(1);
    private readonly double size;
    private readonly NationalNetwork network;
    private ScenarioBook book = ScenarioBook.Empty;

    /// <param name="size">The share of the full size.</param>
    public NationalWeek(double size)
    {
        this.size = size;
        network = new NationalNetwork(size, rng);
        AddTable(TableSchema.Stations, "id,lat,lon,tracks,loop_length_m,depot,loco_change", network.StationRows);
        AddTable(TableSchema.Sections, "from,to,length_km,tracks,speed_kmh", network.SectionRows);
        AddFixedTrains();
        AddFreight();
        AddFleet();
        AddCatalogue();
        AddWorkSites();
        AddSetting(TableSchema.Costs, "locomotive_hour", "20");
        AddSetting(TableSchema.Settings, "locomotive_worth_h", "3");
        AddLayouts();
    }

    public static int Scaled(int atFullSize, double size) => Math.Max(1, (int)Math.Round(atFullSize * size));

    public static string Clock(int seconds) => new Time(seconds).ToString();

    /// <summary>Writes the scenario, with a copy of the example's layout, and returns its folder.</summary>
    public string Save(string folder)
    {
        Layout layout = LayoutFiles.Read(Path.Combine("examples", "wendmark", "ravensgate"));
        OutputFile[] layoutFiles =
        [
            .. LayoutExport.Of(layout).Select(file => file with { Name = $"layout/{file.Name}" }),
        ];
        return book.Save(folder, layoutFiles);
    }

    private void AddTable(TableSchema schema, string header, IEnumerable<string[]> rows) =>
        book = book.With(new BookTable(schema.Name, header.Split(','), [.. rows]));

    private void AddSetting(TableSchema schema, string key, string value)
    {
        string[] row = [key, value];
        AddTable(schema, "key,value", [row]);
    }

    /// <summary>Each service runs daily, and leaves between 5:00 and 22:00. One service in twenty is freight.</summary>
    private void AddFixedTrains()
    {
        List<string[]> rows = [];
        List<string> route = [];
        int firstDeparture = 0;
        for (int train = 0; train < Scaled(FixedTrainsAtFullSize, size); train++)
        {
            (int service, int day) = Math.DivRem(train, DaysPerWeek);
            if (day == 0)
            {
                route = network.StationsAlong(network.RandomTrainWalk());
                firstDeparture = rng.Between(5 * Hour / Minute, 22 * Hour / Minute) * Minute;
            }

            bool isFreight = service % FixedServicesPerFreightService == 0;
            rows.AddRange(FixedTrainRows($"P{train}", isFreight, route, firstDeparture + (day * Day)));
        }

        AddTable(TableSchema.Timetable, "train,kind,station,arrival,departure", rows);
    }

    /// <summary>A passenger train stands for a minute at each station on its way.</summary>
    private IEnumerable<string[]> FixedTrainRows(string id, bool isFreight, List<string> route, int departure)
    {
        string kind = isFreight ? "freight" : "passenger";
        yield return [id, kind, route[0], Clock(departure), Clock(departure)];
        for (int i = 1; i < route.Count; i++)
        {
            int arrival = departure + network.RunningSeconds(route[i - 1], route[i]);
            bool stands = !isFreight && i < route.Count - 1;
            departure = stands ? arrival + Minute : arrival;
            yield return [id, kind, route[i], Clock(arrival), Clock(departure)];
        }
    }

    private void AddFreight()
    {
        const string RequestColumns = "id,origin,destination,ready,due,weight,speed_kmh,length_m,service,classes";
        NationalFreight freight = new(network, Scaled(NationalFreight.RequestsAtFullSize, size), rng);
        AddTable(TableSchema.Requests, RequestColumns, freight.RequestRows);
        AddTable(TableSchema.Services, "id,min_interval_min,max_interval_min", freight.ServiceRows);
        AddTable(TableSchema.Groups, "id,wagons,origin,destination,trains,exchanges,ready,due", freight.GroupRows);
    }

    /// <summary>The locomotives are spread over the junctions, and may go anywhere. One in three is heavy.</summary>
    private void AddFleet()
    {
        AddTable(
            TableSchema.Hauls,
            "haul,from,to",
            network.SectionRows.Select(section => new[] { "all", section[0], section[1] })
        );
        List<string[]> rows = [];
        for (int locomotive = 0; locomotive < Scaled(LocomotivesAtFullSize, size); locomotive++)
        {
            string station = NationalNetwork.JunctionId(locomotive % network.Grid.JunctionCount);
            int hoursSinceMaintenance = rng.Next(36);
            rows.Add([
                $"L{locomotive}",
                station,
                $"{hoursSinceMaintenance}",
                "all",
                locomotive % 3 == 0 ? "heavy" : "light",
            ]);
        }

        AddTable(TableSchema.Locomotives, "id,station,since_maintenance_h,haul,class", rows);
    }

    /// <summary>Each path covers two lines, and leaves in the first three hours of a day.</summary>
    private void AddCatalogue()
    {
        List<string[]> rows = [];
        for (int path = 0; path < Scaled(CataloguePathsAtFullSize, size); path++)
        {
            List<string> route = network.StationsAlong(network.RandomWalk(lines: 2));
            int time = (rng.Next(DaysPerWeek) * Day) + rng.Next(3 * Hour);
            rows.Add([$"C{path}", route[0], Clock(time), ""]);
            foreach ((string from, string to) in route.Zip(route.Skip(1)))
            {
                time += network.RunningSeconds(from, to);
                rows.Add([$"C{path}", to, Clock(time), ""]);
            }
        }

        AddTable(TableSchema.Catalogue, "path,station,arrival,departure", rows);
    }

    /// <summary>
    /// Some random sections are closed for one night, and have a bridge of uncertain capacity that can be upgraded.
    /// There are as many demands as there are such sections.
    /// </summary>
    private void AddWorkSites()
    {
        const int ClosedFrom = (2 * Hour) + (30 * Minute);
        const int ClosedUntil = 5 * Hour;
        IEnumerable<string[]> drawn = Enumerable
            .Range(0, Scaled(WorkSitesAtFullSize, size))
            .Select(_ => rng.Pick(network.SectionRows));
        string[][] sections = [.. drawn.Distinct()];

        List<string[]> closures = [];
        List<string[]> bridges = [];
        List<string[]> upgrades = [];
        foreach ((int site, string[] section) in sections.Index())
        {
            int midnight = site % DaysPerWeek * Day;
            int cost = rng.Between(1, 9);
            closures.Add([section[0], section[1], Clock(midnight + ClosedFrom), Clock(midnight + ClosedUntil)]);
            bridges.Add([$"B{site}", section[0], section[1], "20:0.1|60:0.9"]);
            upgrades.Add([$"U{site}", $"B{site}", "100", $"{cost}"]);
        }

        AddTable(TableSchema.Closures, "from,to,start,end", closures);
        AddTable(TableSchema.Structures, "id,from,to,capacity", bridges);
        AddTable(TableSchema.Upgrades, "id,element,capacity,cost", upgrades);
        AddDemands(sections.Length);
    }

    private void AddDemands(int count)
    {
        List<string[]> rows = [];
        while (rows.Count < count)
        {
            List<int> walk = network.RandomWalk(lines: 4);
            rows.Add([NationalNetwork.JunctionId(walk[0]), NationalNetwork.JunctionId(walk[^1]), "40"]);
        }

        AddTable(TableSchema.Demands, "origin,destination,pairs", rows);
    }

    /// <summary>On one line in fifteen, the third station after the junction has the example's layout.</summary>
    private void AddLayouts()
    {
        const int Site = 3;
        IEnumerable<List<string>> longLines = network.Lines.Where(line => line.Count > Site + 1);
        List<string[]> layouts = [];
        List<string[]> exits = [];
        foreach (List<string> line in longLines.Where((_, index) => index % LinesPerLayout == LinesPerLayout / 2))
        {
            layouts.Add([line[Site], "layout"]);
            exits.Add([line[Site], line[Site - 1], "Scarcroft"]);
            exits.Add([line[Site], line[Site + 1], "Tarnside"]);
        }

        AddTable(TableSchema.Layouts, "station,file", layouts);
        AddTable(TableSchema.Exits, "station,towards,exits", exits);
    }
}
