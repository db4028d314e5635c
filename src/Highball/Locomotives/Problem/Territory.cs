using Highball.Model;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Where some locomotives may go: a haul, or the whole network. Its terminals are the stations at which a roster can
/// have business: the ends of trips, the locomotives' starts and the depots.
/// <para>
/// A distance is the same in both directions, so one search serves both. A time is not, so the times from a trip and
/// the times to a trip are separate tables.
/// </para>
/// </summary>
internal sealed class Territory
{
    /// <summary>The distance between terminals that no route joins.</summary>
    public const long Unconnected = 1L << 40;

    /// <summary>The entry in <see cref="TerminalAt"/> of a station that is no terminal.</summary>
    public const int NoTerminal = -1;

    private readonly OperatingModel model;

    // By terminal and then by terminal. Each row is worked out on first use, and threads that race write the same
    // values.
    private readonly long[]?[] metres;

    /// <param name="problem">The problem, which must already have its trips.</param>
    /// <param name="haul">The sections that the locomotives keep to; null for the whole network.</param>
    /// <param name="starts">The starts of the given locomotives.</param>
    public Territory(RosterProblem problem, Haul? haul, int[] starts)
    {
        model = problem.Model;
        Haul = haul;
        Starts = starts;
        LightEngine = haul is null ? model.LightEngine : model.LightEngine.KeptTo(haul.Sections);
        Holds = Array.ConvertAll(problem.Sections, sections => Array.TrueForAll(sections, Contains));
        Trips = [.. Enumerable.Range(0, Holds.Length).Where(trip => Holds[trip])];
        SectionsFrom = Array.ConvertAll(model.SectionsFrom, SectionsInside);

        Station[] terminals = FindTerminals(problem.Trips);
        Terminals = Array.ConvertAll(terminals, station => station.Index);
        DepotCount = terminals.Count(IsDepot);
        TerminalAt = new int[SectionsFrom.Length];
        Array.Fill(TerminalAt, NoTerminal);
        foreach ((int terminal, int station) in Terminals.Index())
        {
            TerminalAt[station] = terminal;
        }

        metres = new long[Terminals.Length][];
        EarliestArrivals = new int[problem.Trips.Length][];
        LatestDepartures = new int[problem.Trips.Length][];
    }

    public Haul? Haul { get; }

    /// <summary>The rules of a light engine that keeps to the territory.</summary>
    public TrainRules LightEngine { get; }

    /// <summary>By station: the directed sections of the territory that leave it.</summary>
    public DirectedSection[][] SectionsFrom { get; }

    /// <summary>By trip: whether it lies wholly inside the territory.</summary>
    public bool[] Holds { get; }

    /// <summary>The trips that lie wholly inside the territory, in order of departure.</summary>
    public int[] Trips { get; }

    /// <summary>The starts of the given locomotives.</summary>
    public int[] Starts { get; }

    /// <summary>By terminal: its station. The depots come first, so a depot's number is its terminal's.</summary>
    public int[] Terminals { get; }

    public int DepotCount { get; }

    /// <summary>By station: its terminal, or <see cref="NoTerminal"/>.</summary>
    public int[] TerminalAt { get; }

    /// <summary>
    /// By trip or start, and then by terminal: a locomotive that leaves its train at the end of the trip arrives at the
    /// terminal no sooner. <see cref="EmptyRunTables"/> fills the rows of the territory's own trips and starts.
    /// </summary>
    public int[][] EarliestArrivals { get; }

    /// <summary>
    /// By trip, and then by depot: a locomotive that is to join the train at the beginning of the trip leaves the depot
    /// no later.
    /// </summary>
    public int[][] LatestDepartures { get; }

    public bool Contains(Section section) => Haul is null || Haul.Sections.Contains(section);

    /// <summary>The shortest distance between two stations that are terminals.</summary>
    public long Metres(int from, int to)
    {
        long[]? row = metres[TerminalAt[from]];
        if (row is null)
        {
            row = MetresToTerminals(from);
            metres[TerminalAt[from]] = row;
        }

        return row[TerminalAt[to]];
    }

    /// <summary>The stations of the shortest route between two stations. Some route must join them.</summary>
    public List<int> ShortestRoute(int from, int to) => SearchDistancesFrom(to).PathToSource(from);

    private bool IsDepot(Station station) => model.FacilitiesAt(station).IsDepot;

    private DirectedSection[] SectionsInside(DirectedSection[] sections) =>
        Haul is null ? sections : Array.FindAll(sections, section => Contains(model.Network.Sections[section.Section]));

    private Station[] FindTerminals(Trip[] allTrips)
    {
        HashSet<int> ends = [];
        foreach (int trip in Trips.Concat(Starts))
        {
            ends.Add(allTrips[trip].From);
            ends.Add(allTrips[trip].To);
        }

        IEnumerable<Station> terminals = model.Network.Stations.Where(station =>
            ends.Contains(station.Index) || (IsDepot(station) && SectionsFrom[station.Index].Length > 0)
        );
        return [.. terminals.OrderByDescending(IsDepot)];
    }

    private long[] MetresToTerminals(int from)
    {
        ShortestPaths<long> distances = SearchDistancesFrom(from);
        return Array.ConvertAll(Terminals, station => distances[station]);
    }

    private ShortestPaths<long> SearchDistancesFrom(int source)
    {
        ShortestPaths<long> distances = new(SectionsFrom.Length, Unconnected);
        distances.AddSource(source, 0);
        while (distances.TrySettleNext(out int station))
        {
            foreach (DirectedSection section in SectionsFrom[station])
            {
                long length = model.Network.Sections[section.Section].Metres;
                distances.Offer(section.To, distances[station] + length, station);
            }
        }

        return distances;
    }
}
