using Highball.Editing;
using Highball.Formats;
using Highball.Model;
using Highball.Optimization;

namespace Highball.Benchmarks;

/// <summary>
/// A week on a grid of lines, with every table. At full size it has 2,000 stations, 20,000 fixed trains and 5,000
/// requests. Smaller sizes keep the lengths of the trains and the traffic on each line.
/// </summary>
internal sealed class NationalWeek
{
    private const int Day = 86_400;
    private const int StationsPerLine = 6;

    private readonly Rng rng = new(1);
    private readonly double size;
    private readonly int side;
    private readonly List<string[]> stations = [];
    private readonly List<string[]> sections = [];
    private readonly Dictionary<(int, int), List<string>> lines = [];
    private readonly Dictionary<(string, string), int> seconds = [];
    private ScenarioBook book = ScenarioBook.Empty;

    /// <param name="size">1 for the full size.</param>
    public NationalWeek(double size)
    {
        (this.size, side) = (size, (int)Math.Round(Math.Sqrt(size * 2000 / ((2 * StationsPerLine) + 1)) + 0.5));
        LayLines();
        Add(TableSchema.Stations, "id,lat,lon,tracks,loop_length_m,depot,loco_change", stations);
        Add(TableSchema.Sections, "from,to,length_km,tracks,speed_kmh", sections);
        Add(TableSchema.Timetable, "train,kind,station,arrival,departure", [.. FixedTrains()]);
        AddFreight();
        AddWorks();
    }

    private IEnumerable<int> Junctions => Enumerable.Range(0, side * side);

    public string Save(string folder)
    {
        Layout layout = LayoutFiles.Read(Path.Combine("examples", "wendmark", "ravensgate"));
        List<string>[] sites = [.. lines.Values.Where(line => line.Count > 4).Where((_, index) => index % 15 == 7)];
        Add(TableSchema.Layouts, "station,file", [.. sites.Select(line => new[] { line[3], "layout" })]);
        Add(
            TableSchema.Exits,
            "station,towards,exits",
            [
                .. sites.SelectMany(line =>
                    new[] { [line[3], line[2], "Scarcroft"], new[] { line[3], line[4], "Tarnside" } }
                ),
            ]
        );
        return book.Save(
            folder,
            [.. LayoutExport.Of(layout).Select(file => file with { Name = $"layout/{file.Name}" })]
        );
    }

    private static string Clock(int time) => new Time(time).ToString();

    private int Count(int atFullSize) => Math.Max(1, (int)Math.Round(atFullSize * size));

    private void Add(TableSchema schema, string header, List<string[]> rows) =>
        book = book.With(new(schema.Name, header.Split(','), [.. rows]));

    private IEnumerable<int> Neighbours(int junction) =>
        Junctions.Where(other =>
            Math.Abs((other / side) - (junction / side)) + Math.Abs((other % side) - (junction % side)) == 1
        );

    /// <summary>Every third line of the grid is single track.</summary>
    private void LayLines()
    {
        (int From, int To)[] pairs =
        [
            .. Junctions.SelectMany(from => Neighbours(from).Where(to => to > from), (from, to) => (from, to)),
        ];
        stations.AddRange(
            Junctions.Select(j =>
                Place(
                    $"J{j}",
                    j / side,
                    j % side,
                    ["", "", (j / side) % 2 == 0 && j % side % 2 == 0 ? "yes" : "", "yes"]
                )
            )
        );
        foreach ((int index, (int from, int to)) in pairs.Index())
        {
            int between = (Count(2000) - stations.Count) / (pairs.Length - index);
            List<string> line = lines[(from, to)] = [
                $"J{from}",
                .. Enumerable.Range(1, between).Select(i => $"S{index}.{i}"),
                $"J{to}",
            ];
            bool isSingle = (to == from + 1 ? from / side : from % side) % 3 == 1;
            for (int i = 1; i < line.Count; i++)
            {
                (double part, int km) = (i / (line.Count - 1.0), rng.Between(5, 12));
                if (i <= between)
                {
                    stations.Add(
                        Place(
                            line[i],
                            double.Lerp(from / side, to / side, part),
                            double.Lerp(from % side, to % side, part),
                            [isSingle ? "3" : "4", rng.Chance(0.8) ? "750" : "600", "", ""]
                        )
                    );
                }

                sections.Add([line[i - 1], line[i], $"{km}", isSingle ? "1" : "2", "120"]);
                seconds[(line[i - 1], line[i])] = seconds[(line[i], line[i - 1])] = 60 + (km * 33);
            }
        }

        static string[] Place(string id, double row, double column, string[] more) =>
            [id, $"{47 + (0.55 * row):0.000}", $"{6 + (0.85 * column):0.000}", .. more];
    }

    private List<string> Line(int from, int to) =>
        from < to ? lines[(from, to)] : [.. lines[(to, from)].AsEnumerable().Reverse()];

    /// <summary>A walk over so many lines that leads ever further from its start.</summary>
    private List<int> Walk(int length, int? start = null)
    {
        List<int> walk = [start ?? rng.Next(side * side)];
        while (
            walk.Count <= length
            && Neighbours(walk[^1]).Where(next => Away(next) > Away(walk[^1])).ToArray() is [_, ..] onward
        )
        {
            walk.Add(rng.Pick(onward));
        }

        return walk;

        int Away(int junction) =>
            Math.Abs((junction / side) - (walk[0] / side)) + Math.Abs((junction % side) - (walk[0] % side));
    }

    private List<string> Stations(List<int> walk) =>
        [$"J{walk[0]}", .. walk.Zip(walk.Skip(1)).SelectMany(step => Line(step.First, step.Second).Skip(1))];

    /// <summary>Each runs daily. One in twenty is freight.</summary>
    private IEnumerable<string[]> FixedTrains()
    {
        (List<string> route, int start) = ([], 0);
        for (int train = 0; train < Count(20_000); train++)
        {
            (route, start) =
                train % 7 == 0
                    ? (Stations(Walk(rng.Between(2, 4))), rng.Between(5 * 60, 22 * 60) * 60)
                    : (route, start + Day);
            bool isFreight = train / 7 % 20 == 0;
            for (int i = 0, time = start; i < route.Count; i++)
            {
                time += i == 0 ? 0 : seconds[(route[i - 1], route[i])];
                yield return
                [
                    $"P{train}",
                    isFreight ? "freight" : "passenger",
                    route[i],
                    Clock(time),
                    Clock(time += isFreight || i == 0 || i == route.Count - 1 ? 0 : 60),
                ];
            }
        }
    }

    /// <summary>
    /// Every tenth request feeds the next, with a group that changes between them. The first of every fifty starts a
    /// daily service.
    /// </summary>
    private void AddFreight()
    {
        (List<string[]> requests, List<string[]> groups, List<string[]> services) = ([], [], []);
        (List<int> walk, int ready) = ([], 0);
        for (int i = 0; i < Count(5000); i++)
        {
            (List<int> before, bool isFed, bool isService) = (walk, i % 10 == 9, i % 50 < 5);
            (walk, ready) =
                isService && i % 50 > 0 ? (walk, ready + Day)
                : isFed ? (Walk(rng.Between(2, 4), walk[^1]), ready + (6 * 3600))
                : (Walk(rng.Between(2, 4)), rng.Next(isService ? Day : 13 * Day / 2));
            requests.Add([
                $"F{i}",
                $"J{walk[0]}",
                $"J{walk[^1]}",
                Clock(ready),
                Clock(ready + ((walk.Count + 3) * 3600)),
                $"{rng.Between(1, 3)}",
                rng.Pick(["80", "100"]),
                rng.Pick(["550", "700"]),
                isService ? $"V{i / 50}" : "",
                i % 7 == 0 ? "heavy" : "",
            ]);
            services.AddRange(
                i % 50 == 0
                    ?
                    [
                        [$"V{i / 50}", "1380", "1500"],
                    ]
                    : []
            );
            groups.AddRange(
                isFed && before[0] != walk[^1]
                    ?
                    [
                        [
                            $"G{i}",
                            $"{rng.Between(3, 15)}",
                            $"J{before[0]}",
                            $"J{walk[^1]}",
                            i % 20 == 9 ? $"F{i - 1}|F{i}" : "",
                            i % 20 == 9 ? $"J{walk[0]}" : "",
                            Clock(ready - (6 * 3600)),
                            Clock(ready + Day),
                        ],
                    ]
                    : []
            );
        }

        Add(
            TableSchema.Requests,
            "id,origin,destination,ready,due,weight,speed_kmh,length_m,service,classes",
            requests
        );
        Add(TableSchema.Services, "id,min_interval_min,max_interval_min", services);
        Add(TableSchema.Groups, "id,wagons,origin,destination,trains,exchanges,ready,due", groups);
        Add(
            TableSchema.Hauls,
            "haul,from,to",
            [.. sections.Select(section => new[] { "all", section[0], section[1] })]
        );
        Add(
            TableSchema.Locomotives,
            "id,station,since_maintenance_h,haul,class",
            [
                .. Enumerable
                    .Range(0, Count(500))
                    .Select(i =>
                        new[]
                        {
                            $"L{i}",
                            $"J{i % (side * side)}",
                            $"{rng.Next(36)}",
                            "all",
                            i % 3 == 0 ? "heavy" : "light",
                        }
                    ),
            ]
        );
        List<string[]> catalogue = [];
        for (int path = 0; path < Count(100); path++)
        {
            (List<string> route, int time) = (Stations(Walk(2)), (rng.Next(7) * Day) + rng.Next(3 * 3600));
            catalogue.AddRange(
                route.Select(
                    (station, i) =>
                        new[] { $"C{path}", station, Clock(time += i == 0 ? 0 : seconds[(route[i - 1], station)]), "" }
                )
            );
        }

        Add(TableSchema.Catalogue, "path,station,arrival,departure", catalogue);
    }

    private void AddWorks()
    {
        string[][] chosen = [.. Enumerable.Range(0, Count(40)).Select(_ => rng.Pick(sections)).Distinct()];
        Add(
            TableSchema.Closures,
            "from,to,start,end",
            [
                .. chosen.Select(
                    (s, i) => new[] { s[0], s[1], Clock((i % 7 * Day) + 9000), Clock((i % 7 * Day) + 18_000) }
                ),
            ]
        );
        Add(
            TableSchema.Structures,
            "id,from,to,capacity",
            [.. chosen.Select((s, i) => new[] { $"B{i}", s[0], s[1], "20:0.1|60:0.9" })]
        );
        Add(
            TableSchema.Upgrades,
            "id,element,capacity,cost",
            [.. chosen.Select((_, i) => new[] { $"U{i}", $"B{i}", "100", $"{rng.Between(1, 9)}" })]
        );
        Add(
            TableSchema.Demands,
            "origin,destination,pairs",
            [.. chosen.Select(_ => Walk(4)).Select(walk => new[] { $"J{walk[0]}", $"J{walk[^1]}", "40" })]
        );
        Add(
            TableSchema.Costs,
            "key,value",
            [
                ["locomotive_hour", "20"],
            ]
        );
        Add(
            TableSchema.Settings,
            "key,value",
            [
                ["locomotive_worth_h", "3"],
            ]
        );
    }
}
