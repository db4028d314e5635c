using Highball.Model;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>
/// A request on an empty line: its quickest route, and a bound on its journey time. A segment is the part of its
/// journey between two successive waypoints.
/// </summary>
internal sealed class FreeRun
{
    public FreeRun(Request request, TrainRules rules, QuickestTimes quickest)
        : this(request, rules, QuickestRouteSearch.Find(request, rules, quickest), quickest) { }

    public FreeRun(Request request, TrainRules rules, QuickestRoute? route, QuickestTimes quickest)
    {
        Request = request;
        Rules = rules;
        Route = route;
        StartLoss = rules.Relaxed.StartLoss(request.Origin.Index);
        StopLoss = rules.Relaxed.StopLoss(request.Destination.Index);
        IReadOnlyList<Station> stations = rules.Model.Network.Stations;
        if (route is not null)
        {
            Waypoints = [.. route.Calls.Where(call => call.IsWaypoint).Select(call => stations[call.Station])];
            return;
        }

        Waypoints = (
            request with
            {
                Via = [.. request.Via, .. rules.Stops.Select(stop => stations[stop.Station])],
            }
        ).Waypoints();
        for (int segment = 0; segment + 1 < Waypoints.Count && UnconnectedSegment is null; segment++)
        {
            int seconds = quickest.Between(Waypoints[segment].Index, Waypoints[segment + 1].Index, rules.Relaxed);
            UnconnectedSegment = seconds == QuickestTimes.Unreached ? segment : null;
        }
    }

    public Request Request { get; }

    public TrainRules Rules { get; }

    /// <summary>
    /// It is null if the request goes nowhere, if its waypoints are not connected, or if its rules bar the way.
    /// </summary>
    public QuickestRoute? Route { get; }

    /// <summary>
    /// The origin, the via stations, the stops and the destination, in the order of the quickest route.
    /// </summary>
    public List<Station> Waypoints { get; }

    /// <summary>The least that starting from the origin costs, on any route.</summary>
    public int StartLoss { get; }

    /// <summary>The least that stopping at the destination costs, on any route.</summary>
    public int StopLoss { get; }

    /// <summary>The first segment whose ends no sections at all join, if there is one.</summary>
    public int? UnconnectedSegment { get; }

    /// <summary>No journey is shorter than this, with its start, its stop and the stands that it must make.</summary>
    public int LeastJourney => Route?.LeastJourney ?? Seconds.Endless;

    /// <summary>No path costs less: the least journey, and the least shift from the preferred departure.</summary>
    public int LeastCost
    {
        get
        {
            int earliest = Request.Ready.Seconds;
            int latest = Math.Max(earliest, Request.Due.Seconds - LeastJourney);
            return LeastJourney + Rules.ShiftCost(Math.Clamp(Rules.Preference?.Time ?? earliest, earliest, latest));
        }
    }

    public int WindowSeconds => Request.Due.Seconds - Request.Ready.Seconds;

    /// <summary>Whether the request ends where it begins, with no station between.</summary>
    public bool GoesNowhere => Waypoints.Count == 1;

    public bool HasRoute => Route is not null;

    /// <summary>If this is false, no path serves the request. If it is true, only a search can tell.</summary>
    public bool MayFitWindow => HasRoute && LeastJourney <= WindowSeconds;
}
