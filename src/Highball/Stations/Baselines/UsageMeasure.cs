using Highball.Model;
using Highball.Optimization;

namespace Highball.Stations;

/// <summary>
/// The measure of Branishtov, Shirvanyan and Tumchenko for where to cut a layout. For a pair of places, a track's share
/// is the fraction of the pair's routes that use it. That is the ways to the track, times the ways on from it, over all
/// ways, so no route needs to be listed.
/// </summary>
internal sealed class UsageMeasure(RouteSet routes, Area[] areas)
{
    private readonly Track[] tracks = routes.Graph.Layout.Tracks;

    /// <summary>By state: its track. In a graph between tracks, the elements are the tracks.</summary>
    private readonly int[] trackOfState =
    [
        .. routes.States.Select(state => routes.Graph.Vertices[state.Vertex].Element),
    ];

    // By state, for the present pair of places: the ways to it, and the ways on from it over all of the pair's routes.
    private readonly double[] waysTo = new double[routes.States.Length];
    private readonly double[] shareOn = new double[routes.States.Length];

    /// <summary>
    /// By track: the last pair that used it. A pair counts once, though a track may have many states.
    /// </summary>
    private readonly int[] lastPairOfTrack = new int[routes.Graph.Layout.Tracks.Length];
    private int pairNumber;

    /// <summary>The usage for each two areas with routes between them; none if time runs out.</summary>
    public Usage[] Measure(Deadline deadline)
    {
        Dictionary<int, int> areaOfPlace = areas
            .Index()
            .SelectMany(area => area.Item.Places, (area, place) => (Place: place.Index, Area: area.Index))
            .ToDictionary();
        SortedDictionary<(int From, int To), TrackUsage[]> totalsByAreas = [];
        foreach (RouteFan fan in routes.Fans())
        {
            if (!areaOfPlace.TryGetValue(fan.Terminal, out int fromArea))
            {
                continue;
            }

            routes.CountWaysIn(fan, waysTo);
            foreach (IGrouping<int, int> finalStates in routes.FinalStatesByTerminal(fan))
            {
                if (deadline.HasPassed)
                {
                    return [];
                }

                if (!areaOfPlace.TryGetValue(finalStates.Key, out int toArea) || toArea == fromArea)
                {
                    continue;
                }

                if (!totalsByAreas.TryGetValue((fromArea, toArea), out TrackUsage[]? totals))
                {
                    totals = new TrackUsage[tracks.Length];
                    totalsByAreas[(fromArea, toArea)] = totals;
                }

                AddPair(fan, finalStates.Key, routeCount: finalStates.Sum(state => waysTo[state]), totals);
            }
        }

        return [.. totalsByAreas.Select(totals => UsageBetween(totals.Key.From, totals.Key.To, totals.Value))];
    }

    /// <summary>Adds each track's share in the routes from a fan's terminal to another terminal.</summary>
    private void AddPair(RouteFan fan, int endTerminal, double routeCount, TrackUsage[] totals)
    {
        pairNumber++;
        double shareOfRoute = 1 / routeCount;
        RouteState[] states = routes.States;
        foreach (int state in fan.States)
        {
            double share = states[state].IsFinal && routes.VertexOf(state).Ends == endTerminal ? shareOfRoute : 0;
            foreach (int next in states[state].Next)
            {
                share += shareOn[next];
            }

            shareOn[state] = share;
            int track = trackOfState[state];
            if (share > 0 && track != LayoutGraph.None)
            {
                int newPairs = lastPairOfTrack[track] == pairNumber ? 0 : 1;
                totals[track] += new TrackUsage(waysTo[state] * share, newPairs);
                lastPairOfTrack[track] = pairNumber;
            }
        }
    }

    private Usage UsageBetween(int fromArea, int toArea, TrackUsage[] totals)
    {
        IEnumerable<Track> used = tracks.Where(track => totals[track.Index].Pairs > 0);
        return new Usage(
            routes.Graph.Layout,
            areas[fromArea],
            areas[toArea],
            used.ToDictionary(track => track, track => totals[track.Index])
        );
    }
}
