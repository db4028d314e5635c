using Highball.Formats;
using Highball.Model;
using Highball.Optimization;
using static Highball.Benchmarks.Durations;

namespace Highball.Benchmarks;

/// <summary>
/// Three days of single-wagonload traffic on a grid of 36 yards, with loops between them and every third line single.
/// Passenger trains run on all lines. The 1,000 freight trains and 5,000 groups are drawn from a timetable in which
/// every connection holds but conflicts are ignored, and each train may move two hours either way from it.
/// </summary>
internal sealed class WagonloadNetwork
{
    public const int SectionsPerLine = 4;

    private const int GridSide = 6;
    private const int SectionKm = 15;
    private const int LineKmh = 120;
    private const int LoopTracks = 3;
    private const double SingleTrackShare = 1 / 3.0;

    private const int PassengerDays = 4;
    private const int FirstPassengerHour = 5;
    private const int LastPassengerHour = 22;

    /// <summary>The time from a passenger train's departure to its next departure, with a minute's stand.</summary>
    private const int PassengerSectionSeconds = 570;

    private readonly Rng rng = new(1);
    private readonly SquareGrid grid = new(GridSide);

    // The yards come first, and have their numbers on the grid as their indices.
    private readonly List<Station> stations = [];
    private readonly List<Section> sections = [];
    private readonly List<Train> passengerTrains = [];

    /// <summary>Writes the scenario, and returns its folder.</summary>
    /// <param name="folder">An empty folder.</param>
    /// <param name="freeShare">The share of groups whose trains are left to be chosen.</param>
    public static string Write(string folder, double freeShare)
    {
        foreach (OutputFile file in ScenarioTables.Of(new WagonloadNetwork().Generate(freeShare)))
        {
            file.SaveIn(folder);
        }

        return folder;
    }

    private Scenario Generate(double freeShare)
    {
        stations.AddRange(Enumerable.Range(0, grid.JunctionCount).Select(yard => new Station(yard, $"Y{yard}")));
        foreach ((int from, int to) in grid.Lines())
        {
            AddLine(from, to);
        }

        WagonloadTraffic traffic = new(grid, stations, rng);
        List<Group> groups = traffic.DrawGroups(freeShare);
        return new Scenario(new Network(stations, sections), passengerTrains, traffic.Requests(), new Settings())
        {
            Groups = groups,
        };
    }

    private void AddLine(int fromYard, int toYard)
    {
        List<Station> line = [stations[fromYard]];
        for (int loop = 1; loop < SectionsPerLine; loop++)
        {
            Station station = new(stations.Count, $"Y{fromYard}-{toYard}.{loop}") { Tracks = LoopTracks };
            stations.Add(station);
            line.Add(station);
        }

        line.Add(stations[toYard]);
        bool isSingleTrack = rng.Chance(SingleTrackShare);
        foreach ((Station from, Station to) in line.Zip(line.Skip(1)))
        {
            sections.Add(
                new Section(sections.Count, from, to, SectionKm) { Tracks = isSingleTrack ? 1 : 2, SpeedKmh = LineKmh }
            );
        }

        AddPassengerService(line, interval: isSingleTrack ? 2 * Hour : Hour);
    }

    /// <summary>The trains of one direction leave halfway between those of the other.</summary>
    private void AddPassengerService(List<Station> line, int interval)
    {
        int offset = rng.Next(Hour);
        for (int time = 0; time < PassengerDays * Day; time += interval)
        {
            int hourOfDay = time % Day / Hour;
            if (hourOfDay is >= FirstPassengerHour and <= LastPassengerHour)
            {
                AddPassengerTrain(line, time + offset);
                AddPassengerTrain(Enumerable.Reverse(line), time + offset + (interval / 2));
            }
        }
    }

    private void AddPassengerTrain(IEnumerable<Station> route, int firstDeparture)
    {
        List<Visit> visits = [];
        foreach ((int index, Station station) in route.Index())
        {
            int departure = firstDeparture + (index * PassengerSectionSeconds);
            int arrival = index == 0 ? departure : departure - Minute;
            visits.Add(new Visit(station, new Time(arrival), new Time(departure)));
        }

        passengerTrains.Add(new Train($"P{passengerTrains.Count}", TrainKind.Passenger, [.. visits]));
    }
}
