using Highball.Occupation;
using Highball.Operations;
using Highball.Optimization;

namespace Highball.Pathfinding;

/// <summary>
/// Makes the graph of every route that a train may take within a journey time. The graph may also hold routes that
/// double back round a ring. A search that finds one asks for a graph that is tighter at that station.
/// </summary>
/// <param name="freeRun">The train, which has a route.</param>
/// <param name="reach">Routes beyond it are left out.</param>
/// <param name="counted">The stations whose visits the graph counts.</param>
internal sealed class AllRoutes(FreeRun freeRun, RouteReach reach, int[] counted)
{
    private const int LeftOut = -1;

    public RouteGraph Build()
    {
        TrainRules rules = freeRun.Rules;
        RouteStates graph = new(freeRun.Request, rules, freeRun.Route!.Limits, counted, reach);
        ShortestPaths<int> before = graph.FromDeparture;
        ShortestPaths<int> after = graph.ToArrival();

        // In this order most arcs lead to a later node, which saves the search from going back.
        int[] inOrder =
        [
            RouteStates.Departure,
            .. Enumerable
                .Range(0, graph.States.Count)
                .Where(state => state > RouteStates.Arrival && before[state] + after[state] <= reach.LongestJourney)
                .OrderBy(state => (graph.States[state].ViasPassed + graph.States[state].StopsMade, before[state])),
            RouteStates.Arrival,
        ];
        RouteGraphBuilder builder = new(rules);
        int[] nodeOf = new int[graph.States.Count];
        Array.Fill(nodeOf, LeftOut);
        foreach (int state in inOrder)
        {
            int toGo = state == RouteStates.Arrival ? 0 : Seconds.Endless;
            foreach (RouteMove move in graph.Moves[state])
            {
                toGo = Math.Min(toGo, move.RunSeconds + after[move.To]);
            }

            RouteProgress here = graph.States[state];
            RequiredStop? stop = here.StopsHere ? rules.Stops[here.StopsMade - 1] : null;
            nodeOf[state] = builder.Add(here.Station, CallConstraint.Of(stop), toGo);
        }

        foreach (int state in inOrder)
        {
            foreach (RouteMove move in graph.Moves[state])
            {
                int journey = before[state] + move.StandSeconds + move.RunSeconds + after[move.To];
                if (nodeOf[move.To] != LeftOut && journey <= reach.LongestJourney)
                {
                    builder.Join(nodeOf[state], nodeOf[move.To], move.Section);
                }
            }
        }

        return builder.BuildComplete(this);
    }

    /// <summary>
    /// A station that a path on the graph passes more often than the train may; null if there is none.
    /// </summary>
    public int? StationPassedTooOften(TimedPath path) =>
        freeRun.Route!.Limits.FirstExceededBy(path.Stations(freeRun.Rules.Model).Select(station => station.Index));

    /// <summary>The graph without the routes that pass a station too often; null if it would grow too large.</summary>
    public RouteGraph? Counting(int station) =>
        counted.Length < RouteStates.MostCounted ? new AllRoutes(freeRun, reach, [.. counted, station]).Build() : null;
}
