namespace Highball.Benchmarks;

/// <summary>
/// Writes a scenario with a catalogue of 200,000 paths over two days. The network is a grid of 144 junctions, joined by
/// lines of five sections, two in three of them single track. A third of the stations have only three tracks, and the
/// paths come in threes that are options of one train.
/// </summary>
internal static class NationalCatalogue
{
    private const int Side = 12;
    private const int Paths = 200_000;

    public static string Write(string folder)
    {
        Random random = new(1);
        Dictionary<string, List<(string To, int Km)>> links = [];
        List<string> sections = ["from,to,length_km,tracks,speed_kmh"];
        foreach (
            (int x, int y, int dx) in from x in Enumerable.Range(0, Side)
            from y in Enumerable.Range(0, Side)
            from dx in Enumerable.Range(0, 2)
            select (x, y, dx)
        )
        {
            string[] line =
                x + dx == Side || y + 1 - dx == Side
                    ? []
                    :
                    [
                        $"J{x}.{y}",
                        .. Enumerable.Range(0, 4).Select(i => $"S{x}.{y}.{dx}.{i}"),
                        $"J{x + dx}.{y + 1 - dx}",
                    ];
            int tracks = random.Next(3) == 0 ? 2 : 1;
            foreach ((string from, string to) in line.Zip(line.Skip(1)))
            {
                int km = random.Next(6, 17);
                sections.Add($"{from},{to},{km},{tracks},120");
                Link(from).Add((to, km));
                Link(to).Add((from, km));
            }
        }

        Directory.CreateDirectory(folder);
        File.WriteAllLines(
            Path.Combine(folder, "stations.csv"),
            links.Keys.Select(id => $"{id},{(random.Next(3) == 0 ? "3" : "")}").Prepend("id,tracks")
        );
        File.WriteAllLines(Path.Combine(folder, "sections.csv"), sections);
        File.WriteAllLines(
            Path.Combine(folder, "catalogue.csv"),
            Rows(links, random).Prepend("path,weight,option_of,station,arrival,departure")
        );
        return folder;

        List<(string, int)> Link(string station) => links[station] = links.GetValueOrDefault(station) ?? [];
    }

    private static IEnumerable<string> Rows(Dictionary<string, List<(string To, int Km)>> links, Random random)
    {
        string[] stations = [.. links.Keys];
        List<(string To, int Km)> route = [];
        int wanted = 0;
        for (int path = 0; path < Paths; path++)
        {
            if (path % 3 == 0)
            {
                route = Walk(stations[random.Next(stations.Length)], random.Next(5, 21), links, random);
                wanted = random.Next(48 * 60);
            }

            (int minute, int weight) = (wanted + random.Next(120), route.Count + random.Next(10));
            foreach ((int i, (string station, int km)) in route.Index())
            {
                int arrival = minute + km;
                minute = arrival + (i > 0 && i < route.Count - 1 && random.Next(6) == 0 ? random.Next(3, 25) : 0);
                yield return $"C{path},{weight},T{path / 3},{station},{arrival / 60}:{arrival % 60:00},{minute / 60}:{minute % 60:00}";
            }
        }
    }

    private static List<(string To, int Km)> Walk(
        string start,
        int sections,
        Dictionary<string, List<(string To, int Km)>> links,
        Random random
    )
    {
        List<(string To, int Km)> route = [(start, 0)];
        while (
            route.Count <= sections
            && links[route[^1].To].FindAll(link => !route.Exists(step => step.To == link.To)) is [_, ..] onward
        )
        {
            route.Add(onward[random.Next(onward.Count)]);
        }

        return route;
    }
}
