namespace Highball.Benchmarks;

/// <summary>
/// Writes a scenario with a catalogue of 200,000 paths over two days. The network is a grid of 144 junctions, joined by
/// lines of five sections, two in three of them single track. A third of the stations have only three tracks, and the
/// paths come in threes that are options of one train. Every train covers a kilometre in a minute.
/// </summary>
internal sealed class NationalCatalogue
{
    private const int GridSide = 12;
    private const int StationsPerLine = 4;
    private const int PathCount = 200_000;
    private const int OptionsPerTrain = 3;
    private const int MinutesPerHour = 60;
    private const int PeriodMinutes = 48 * MinutesPerHour;

    /// <summary>A train's options leave within so many minutes.</summary>
    private const int OptionSpreadMinutes = 120;

    private readonly Random random = new(1);
    private readonly Dictionary<string, List<NextStation>> neighbours = [];
    private readonly List<string> sectionLines = ["from,to,length_km,tracks,speed_kmh"];

    /// <summary>Writes the tables into a folder that exists, and returns the folder.</summary>
    public static string Write(string folder)
    {
        NationalCatalogue catalogue = new();
        catalogue.LayGrid();
        File.WriteAllLines(Path.Combine(folder, "stations.csv"), catalogue.StationLines());
        File.WriteAllLines(Path.Combine(folder, "sections.csv"), catalogue.sectionLines);
        File.WriteAllLines(Path.Combine(folder, "catalogue.csv"), catalogue.CatalogueLines());
        return folder;
    }

    private static string Clock(int minutes) => $"{minutes / MinutesPerHour}:{minutes % MinutesPerHour:00}";

    private bool OneIn(int count) => random.Next(count) == 0;

    private void LayGrid()
    {
        for (int x = 0; x < GridSide; x++)
        {
            for (int y = 0; y < GridSide; y++)
            {
                LayLine(x, y, toX: x, toY: y + 1);
                LayLine(x, y, toX: x + 1, toY: y);
            }
        }
    }

    private void LayLine(int x, int y, int toX, int toY)
    {
        int tracks = OneIn(3) ? 2 : 1;
        if (toX == GridSide || toY == GridSide)
        {
            return;
        }

        IEnumerable<string> between = Enumerable.Range(0, StationsPerLine).Select(i => $"S{x}.{y}.{toX - x}.{i}");
        string[] stations = [$"J{x}.{y}", .. between, $"J{toX}.{toY}"];
        foreach ((string from, string to) in stations.Zip(stations.Skip(1)))
        {
            int km = random.Next(6, 17);
            sectionLines.Add($"{from},{to},{km},{tracks},120");
            AddNeighbour(from, new NextStation(to, km));
            AddNeighbour(to, new NextStation(from, km));
        }
    }

    private void AddNeighbour(string station, NextStation neighbour)
    {
        neighbours.TryAdd(station, []);
        neighbours[station].Add(neighbour);
    }

    private IEnumerable<string> StationLines()
    {
        yield return "id,tracks";
        foreach (string station in neighbours.Keys)
        {
            yield return OneIn(3) ? $"{station},3" : $"{station},";
        }
    }

    private IEnumerable<string> CatalogueLines()
    {
        string[] stations = [.. neighbours.Keys];
        List<NextStation> route = [];
        int earliestMinute = 0;
        yield return "path,weight,option_of,station,arrival,departure";
        for (int path = 0; path < PathCount; path++)
        {
            if (path % OptionsPerTrain == 0)
            {
                string origin = stations[random.Next(stations.Length)];
                route = RandomRoute(origin, sections: random.Next(5, 21));
                earliestMinute = random.Next(PeriodMinutes);
            }

            foreach (string line in PathLines(path, route, earliestMinute))
            {
                yield return line;
            }
        }
    }

    /// <summary>A longer path is worth more. It stands at one in six of the stations on its way.</summary>
    private IEnumerable<string> PathLines(int path, List<NextStation> route, int earliestMinute)
    {
        int departure = earliestMinute + random.Next(OptionSpreadMinutes);
        int weight = route.Count + random.Next(10);
        int train = path / OptionsPerTrain;
        for (int i = 0; i < route.Count; i++)
        {
            int arrival = departure + route[i].Km;
            bool isOnTheWay = i > 0 && i < route.Count - 1;
            int standMinutes = isOnTheWay && OneIn(6) ? random.Next(3, 25) : 0;
            departure = arrival + standMinutes;
            yield return $"C{path},{weight},T{train},{route[i].Id},{Clock(arrival)},{Clock(departure)}";
        }
    }

    /// <summary>A random walk that visits no station twice. It ends early if it has nowhere left to go.</summary>
    private List<NextStation> RandomRoute(string origin, int sections)
    {
        List<NextStation> route = [new NextStation(origin, 0)];
        while (route.Count <= sections)
        {
            List<NextStation> unvisited = neighbours[route[^1].Id]
                .FindAll(next => !route.Exists(visited => visited.Id == next.Id));
            if (unvisited.Count == 0)
            {
                break;
            }

            route.Add(unvisited[random.Next(unvisited.Count)]);
        }

        return route;
    }

    /// <summary>A station, and the length of the section by which it is reached.</summary>
    private readonly record struct NextStation(string Id, int Km);
}
