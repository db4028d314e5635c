using Highball.Model;
using Highball.Operations;

namespace Highball.Pathfinding;

/// <summary>
/// A request's waypoints, and a bound on how quickly it could pass them on an empty line. A segment is the part of its
/// journey between two successive waypoints.
/// </summary>
internal sealed class FreeRun
{
    public FreeRun(Request request, TrainRules rules, QuickestTimes quickest)
    {
        Request = request;
        Rules = rules;
        Waypoints = request.Waypoints();
        StartLoss = rules.Relaxed.StartLoss(request.Origin.Index);
        StopLoss = rules.Relaxed.StopLoss(request.Destination.Index);
        SegmentSeconds = new int[Waypoints.Count - 1];
        long journey = StartLoss + StopLoss;
        for (int segment = 0; segment < SegmentSeconds.Length; segment++)
        {
            int from = Waypoints[segment].Index;
            int to = Waypoints[segment + 1].Index;
            SegmentSeconds[segment] = quickest.Between(from, to, rules.Relaxed);
            journey += SegmentSeconds[segment];
        }

        int unconnected = Array.IndexOf(SegmentSeconds, QuickestTimes.Unreached);
        UnconnectedSegment = unconnected < 0 ? null : unconnected;
        LeastJourney = (int)Math.Min(journey, Seconds.Endless);
    }

    public Request Request { get; }

    public TrainRules Rules { get; }

    public List<Station> Waypoints { get; }

    /// <summary>The least that starting from the origin costs, on any route.</summary>
    public int StartLoss { get; }

    /// <summary>The least that stopping at the destination costs, on any route.</summary>
    public int StopLoss { get; }

    /// <summary>By segment: the least running time, with no start, stop or stand.</summary>
    public int[] SegmentSeconds { get; }

    /// <summary>The first segment whose ends no route joins, if there is one.</summary>
    public int? UnconnectedSegment { get; }

    /// <summary>No journey is shorter than this sum of the segments, the start and the stop.</summary>
    public int LeastJourney { get; }

    public int WindowSeconds => Request.Due.Seconds - Request.Ready.Seconds;

    public bool HasRoute => SegmentSeconds.Length > 0 && UnconnectedSegment is null;

    /// <summary>If this is false, no path serves the request. If it is true, only a search can tell.</summary>
    public bool MayFitWindow => HasRoute && LeastJourney <= WindowSeconds;
}
