using Highball.Model;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>A station on a route.</summary>
/// <param name="Station">The station's index.</param>
/// <param name="IsWaypoint">Whether it is an end of the route, or the train passes a via station or stops here.</param>
/// <param name="Stop">The commercial stop that the train makes here, if any.</param>
internal readonly record struct RouteCall(int Station, bool IsWaypoint, RequiredStop? Stop = null);

/// <summary>The quickest route that a train may take on an empty line, doubling back only where it must.</summary>
/// <param name="Calls">Its stations in running order.</param>
/// <param name="LeastJourney">No journey within the limits is shorter, with its start, its stands and its stop.</param>
/// <param name="Limits">How often the train may pass each station on any route.</param>
internal sealed record QuickestRoute(List<RouteCall> Calls, int LeastJourney, VisitLimits Limits)
{
    /// <summary>By via station: no run from there by the later via stations to the destination is quicker.</summary>
    public required int[] SecondsFromVia { get; init; }

    /// <summary>The least running time along some calls, with no start, stop or stand.</summary>
    public static int RunningSeconds(List<RouteCall> calls, TrainRules rules) =>
        SectionsOf(calls, rules.Model).Sum(rules.Relaxed.Least);

    /// <summary>The least running time of the whole route, with no start, stop or stand.</summary>
    public int RunningSeconds(TrainRules rules) => RunningSeconds(Calls, rules);

    /// <summary>The directed sections between some calls.</summary>
    public static IEnumerable<int> SectionsOf(List<RouteCall> calls, OperatingModel model)
    {
        IReadOnlyList<Station> stations = model.Network.Stations;
        return calls.Zip(calls.Skip(1), (from, to) =>
            model.SectionBetween(stations[from.Station], stations[to.Station]).Index
        );
    }
}
