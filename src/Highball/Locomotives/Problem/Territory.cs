using Highball.Model;
using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>
/// Where some locomotives may go: a haul, or the whole network. Its yards are the stations that rosters have business
/// at: the ends of legs, the locomotives' starts and the depots.
/// </summary>
internal sealed class Territory
{
    /// <summary>The distance between yards that no route joins.</summary>
    public const long Apart = 1L << 40;

    private readonly OperatingModel model;
    private readonly long[]?[] metres;

    public Territory(Haul? haul, OperatingModel model, Trip[] allLegs, Section[][] sectionsOfLegs, int[] starts)
    {
        (Haul, this.model, Starts) = (haul, model, starts);
        LightEngine = haul is null ? model.LightEngine : model.LightEngine.KeptTo(haul.Sections);
        Holds =
        [
            .. sectionsOfLegs.Select(sections => haul is null || Array.TrueForAll(sections, haul.Sections.Contains)),
        ];
        Legs = [.. Enumerable.Range(0, Holds.Length).Where(leg => Holds[leg])];
        Network network = model.Network;
        Links =
        [
            .. model.SectionsFrom.Select(links =>
                haul is null
                    ? links
                    : Array.FindAll(links, link => haul.Sections.Contains(network.Sections[link.Section]))
            ),
        ];
        HashSet<int> ends = [.. Legs.Concat(starts).SelectMany(leg => (int[])[allLegs[leg].From, allLegs[leg].To])];
        Station[] yards =
        [
            .. network
                .Stations.Where(s => ends.Contains(s.Index) || (s.IsDepot && Links[s.Index].Length > 0))
                .OrderBy(s => !s.IsDepot),
        ];
        (Yards, DepotCount) = ([.. yards.Select(yard => yard.Index)], yards.Count(yard => yard.IsDepot));
        YardAt = [.. Enumerable.Repeat(-1, Links.Length)];
        foreach ((int yard, int station) in Yards.Index())
        {
            YardAt[station] = yard;
        }

        metres = new long[Yards.Length][];
        Earliest = new int[allLegs.Length][];
        Latest = new int[allLegs.Length][];
    }

    public Haul? Haul { get; }

    /// <summary>A light engine's rules.</summary>
    public TrainRules LightEngine { get; }

    /// <summary>The ways out of each station.</summary>
    public DirectedSection[][] Links { get; }

    /// <summary>Whether each leg lies wholly inside.</summary>
    public bool[] Holds { get; }

    /// <summary>Those legs, in order of departure.</summary>
    public int[] Legs { get; }

    /// <summary>The starts of the given locomotives.</summary>
    public int[] Starts { get; }

    /// <summary>Each yard's station. The depots come first.</summary>
    public int[] Yards { get; }

    public int DepotCount { get; }

    /// <summary>Each station's yard, or -1.</summary>
    public int[] YardAt { get; }

    /// <summary>
    /// By leg or start, and then by yard: a locomotive that leaves the train there arrives no sooner.
    /// </summary>
    public int[][] Earliest { get; }

    /// <summary>By leg, and then by depot: a locomotive that is to join the train there leaves no later.</summary>
    public int[][] Latest { get; }

    /// <summary>The shortest distance between two stations that are yards.</summary>
    public long Metres(int from, int to) => (metres[YardAt[from]] ??= Measure(from))[YardAt[to]];

    /// <summary>The stations of the shortest route between two that one joins.</summary>
    public List<int> ShortestRoute(int from, int to)
    {
        int[] onward = Spread(to).Previous;
        List<int> route = [from];
        while (route[^1] != to)
        {
            route.Add(onward[route[^1]]);
        }

        return route;
    }

    // Threads that race for a row write the same values.
    private long[] Measure(int from)
    {
        long[] all = Spread(from).Metres;
        return Array.ConvertAll(Yards, station => all[station]);
    }

    private (long[] Metres, int[] Previous) Spread(int from)
    {
        long[] best = [.. Enumerable.Repeat(Apart, Links.Length)];
        int[] previous = new int[Links.Length];
        PriorityQueue<int, long> queue = new([(from, best[from] = 0)]);
        while (queue.TryDequeue(out int station, out long distance))
        {
            foreach (DirectedSection link in distance == best[station] ? Links[station] : [])
            {
                long further = distance + model.Network.Sections[link.Section].Metres;
                if (further < best[link.To])
                {
                    (best[link.To], previous[link.To]) = (further, station);
                    queue.Enqueue(link.To, further);
                }
            }
        }

        return (best, previous);
    }
}
