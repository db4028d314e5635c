using System.Numerics;
using Highball.Model;
using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>
/// Finds the routes on which locomotives may haul one request: each keeps to one haul, or passes from one haul to the
/// next where locomotives can change. The path search tries these in place of quicker routes that none may run over.
/// </summary>
internal sealed class HaulableRoutes
{
    private readonly OperatingModel model;
    private readonly FreeRun freeRun;
    private readonly RouteFinder finder;

    // The hauls that have enough locomotives for the request. A set of them is a number with a bit for each.
    private readonly Haul[] hauls;

    private HaulableRoutes(FreeRun freeRun, RouteFinder finder, Haul[] hauls)
    {
        model = freeRun.Rules.Model;
        this.freeRun = freeRun;
        this.finder = finder;
        this.hauls = hauls;
    }

    /// <summary>
    /// It is null if the route makes no difference, as the request is hauled on every route or on none.
    /// </summary>
    public static HaulableRoutes? Of(FreeRun freeRun, RouteFinder finder)
    {
        if (freeRun.Rules.Model.Scenario.Hauls.Count == 0)
        {
            return null;
        }

        HaulCoverage coverage = new(freeRun.Rules.Model, freeRun.Request.Traction);
        int needed = coverage.NeededFromHauls;
        Haul[] hauls = [.. coverage.ByHaul.Where(own => own.Locomotives >= needed).Select(own => own.Haul)];
        return needed == 0 || hauls.Length == 0 ? null : new HaulableRoutes(freeRun, finder, hauls);
    }

    /// <summary>
    /// Whether locomotives may haul the request on a path's route, given the stands for their changes.
    /// </summary>
    public bool Includes(TimedPath path) => AreAllHaulable(finder.Along(path));

    /// <summary>The request's free run if it keeps to the sections that any of the hauls has.</summary>
    public FreeRun OnAnyHaul() => Within(hauls.SelectMany(haul => haul.Sections).ToHashSet());

    /// <summary>
    /// Graphs of haulable routes to take in place of the request's sensible routes, the best first. There are none if
    /// all the sensible routes are haulable, or if no route is.
    /// </summary>
    public IEnumerable<RouteGraph> InPlaceOf(RouteGraph sensible)
    {
        if (AreAllHaulable(sensible) || RoutesOf(OnAnyHaul()) is not RouteGraph onAnyHaul)
        {
            yield break;
        }

        // All the hauls together leave the most choice, unless two of them meet where no change is allowed.
        if (AreAllHaulable(onAnyHaul))
        {
            yield return onAnyHaul;
            yield break;
        }

        List<(RouteGraph Routes, long Seconds)> choices = [];
        foreach (RouteGraph onOneHaul in hauls.Select(haul => RoutesOf(Within(haul.Sections))).OfType<RouteGraph>())
        {
            choices.Add((onOneHaul, onOneHaul.Nodes[0].ToGo));
        }

        (HashSet<Section> sections, int changeSeconds) = QuickestWithChanges();
        if (changeSeconds > 0 && RoutesOf(Within(sections)) is RouteGraph withChanges && AreAllHaulable(withChanges))
        {
            choices.Add((withChanges, withChanges.Nodes[0].ToGo + changeSeconds));
        }

        foreach ((RouteGraph routes, _) in choices.OrderBy(choice => choice.Seconds))
        {
            yield return routes;
        }
    }

    private FreeRun Within(IReadOnlySet<Section> sections) =>
        finder.FreeRunOf(freeRun.Request, freeRun.Rules.KeptTo(sections));

    /// <summary>
    /// The graph has the request's own rules, since a haul is a choice of the search and bars no section.
    /// </summary>
    private RouteGraph? RoutesOf(FreeRun within) =>
        within.MayFitWindow && !DoublesBackNeedlessly(within.Route!)
            ? finder.SensibleRoutes(within, within.WindowSeconds) with
            {
                Rules = freeRun.Rules,
            }
            : null;

    /// <summary>A haul is no reason to pass a station more often than the request's own rules demand.</summary>
    private bool DoublesBackNeedlessly(QuickestRoute route) =>
        freeRun.Route!.Limits.FirstExceededBy(route.Calls.Select(call => call.Station)) is not null;

    private Stand ChangeAt(int station) =>
        freeRun.Rules.StandAt(model.Network.Stations[station], StandPurpose.LocomotiveChange);

    /// <summary>
    /// Follows every route through the graph, with the set of hauls that hold it since the last change.
    /// </summary>
    private bool AreAllHaulable(RouteGraph routes)
    {
        BigInteger allHauls = (BigInteger.One << hauls.Length) - 1;
        HashSet<BigInteger>[] setsAt = Array.ConvertAll(routes.Nodes, _ => new HashSet<BigInteger>());
        setsAt[0].Add(allHauls);
        foreach ((int index, RouteNode node) in routes.Nodes.Index())
        {
            bool isReached = setsAt[index].Count > 0;
            HashSet<BigInteger> sets = isReached && ChangeAt(node.Station).IsAllowed ? [allHauls] : setsAt[index];
            foreach (RouteArc arc in node.Arcs.Where(arc => routes.Nodes[arc.To].ToGo < Seconds.Endless))
            {
                BigInteger holding = HaulsHolding(model.Network.Sections[DirectedSection.SectionOf(arc.Section)]);
                setsAt[arc.To].UnionWith(sets.Select(set => set & holding));
            }
        }

        return !Array.Exists(setsAt, sets => sets.Contains(BigInteger.Zero));
    }

    private BigInteger HaulsHolding(Section section)
    {
        BigInteger set = BigInteger.Zero;
        for (int haul = 0; haul < hauls.Length; haul++)
        {
            if (hauls[haul].Sections.Contains(section))
            {
                set |= BigInteger.One << haul;
            }
        }

        return set;
    }

    /// <summary>
    /// The sections of the quickest haulable route, and the seconds of its changes. It is a shortest path in a graph
    /// with a node for each station, on each haul, on the way to each waypoint. With no such route there are no
    /// sections.
    /// </summary>
    private (HashSet<Section> Sections, int ChangeSeconds) QuickestWithChanges()
    {
        List<Station> waypoints = freeRun.Waypoints;
        int stationCount = model.Network.Stations.Count;
        ShortestPaths<long> times = new(waypoints.Count * hauls.Length * stationCount, long.MaxValue);
        for (int haul = 0; haul < hauls.Length; haul++)
        {
            times.AddSource(NodeOf(passed: 0, haul, waypoints[0].Index), 0);
        }

        while (times.TrySettleNext(out int node))
        {
            int station = node % stationCount;
            int haul = node / stationCount % hauls.Length;
            int passed = node / stationCount / hauls.Length;
            if (passed == waypoints.Count - 1)
            {
                return Describe(times.PathToSource(node).ConvertAll(step => step % stationCount));
            }

            foreach (DirectedSection section in model.SectionsFrom[station])
            {
                int seconds = freeRun.Rules.Relaxed.Least(section.Index);
                if (seconds < Seconds.Endless && hauls[haul].Sections.Contains(model.Network.Sections[section.Section]))
                {
                    int nowPassed = section.To == waypoints[passed + 1].Index ? passed + 1 : passed;
                    times.Offer(NodeOf(nowPassed, haul, section.To), times[node] + seconds, node);
                }
            }

            Stand change = ChangeAt(station);
            for (int other = 0; change.IsAllowed && other < hauls.Length; other++)
            {
                times.Offer(NodeOf(passed, other, station), times[node] + change.LeastSeconds, node);
            }
        }

        return ([], 0);

        int NodeOf(int passed, int haul, int station) => (((passed * hauls.Length) + haul) * stationCount) + station;
    }

    /// <summary>The sections and the seconds of change of a route in which each change repeats its station.</summary>
    private (HashSet<Section> Sections, int ChangeSeconds) Describe(List<int> stations)
    {
        HashSet<Section> sections = [];
        int changeSeconds = 0;
        foreach ((int from, int to) in stations.Zip(stations.Skip(1)))
        {
            if (from == to)
            {
                changeSeconds += ChangeAt(from).LeastSeconds;
            }
            else
            {
                sections.Add(model.Network.SectionBetween(model.Network.Stations[from], model.Network.Stations[to])!);
            }
        }

        return (sections, changeSeconds);
    }
}
